import { quoteName, type Sql } from '@/lib/db/owner'
import type { Placement } from '@/lib/db/placement'
import { tenantLogin } from '@/lib/db/tenant-login'
import { isDistributed } from '@/lib/shards/citus'
import { findEscapes } from './find-escapes'
import { POLICY, readableRows, writableRows } from './row-policy'
import { runScript } from './run-script'
import { WITH_SCHEMA_OBJECTS } from './schema-objects'

type ForeignKey = { name: string; definition: string }

type Relation = {
  name: string
  isTable: boolean
  hasRowSecurity: boolean
  hasPolicy: boolean
  rigidKeys: ForeignKey[]
}

/** Citus cannot alter a constraint of a distributed table, so there it is made anew. */
function makeDeferrable(table: string, key: ForeignKey, distributed: boolean): string {
  const constraint = `CONSTRAINT ${quoteName(key.name)}`
  return distributed
    ? `ALTER TABLE ${table} DROP ${constraint}; ALTER TABLE ${table} ADD ${constraint} ${key.definition} DEFERRABLE`
    : `ALTER TABLE ${table} ALTER ${constraint} DEFERRABLE`
}

/** Puts every table under row security, and only then opens it to the restricted login. */
export async function secureSchema(sql: Sql, placement: Placement): Promise<void> {
  const escapes = await findEscapes(sql, placement.schema)
  if (escapes.length > 0) throw new Error(escapes.join(' '))

  const { rows } = await sql.query<Relation>(
    `${WITH_SCHEMA_OBJECTS}
     SELECT relname AS name, relkind <> 'v' AS "isTable", relrowsecurity AS "hasRowSecurity",
       EXISTS (SELECT FROM pg_policy WHERE polrelid = r.oid AND polname = '${POLICY}') AS "hasPolicy",
       ARRAY(SELECT json_build_object('name', conname, 'definition', pg_get_constraintdef(oid)) FROM pg_constraint
             WHERE conrelid = r.oid AND contype = 'f' AND NOT condeferrable AND conparentid = 0) AS "rigidKeys"
     FROM relations r WHERE relkind IN ('r', 'p', 'v')`,
    [placement.schema],
  )
  const schema = quoteName(placement.schema)
  const login = quoteName((await tenantLogin(placement.shard)).name)
  const distributed = await isDistributed(sql, placement.schema)
  const [readable] = await readableRows(sql, placement)

  const statements = rows.flatMap(({ name, isTable, hasRowSecurity, hasPolicy, rigidKeys }) => {
    const table = `${schema}.${quoteName(name)}`
    return [
      // Not forced on the owner, whose backfills and dumps must see every row.
      isTable && !hasRowSecurity && `ALTER TABLE ${table} ENABLE ROW LEVEL SECURITY`,
      isTable &&
        !hasPolicy &&
        `CREATE POLICY ${POLICY} ON ${table} USING (${readable}) WITH CHECK (${writableRows(placement)})`,
      // So that a move can load tables in any order, even ones that refer to each other.
      ...rigidKeys.map((key) => makeDeferrable(table, key, distributed)),
      // By name, because ON ALL TABLES IN SCHEMA reads the whole catalog.
      `GRANT SELECT, INSERT, UPDATE, DELETE ON ${table} TO ${login}`,
    ].filter(Boolean)
  })
  await runScript(sql, [...statements, `GRANT USAGE ON SCHEMA ${schema} TO ${login}`].join(';'))
}
