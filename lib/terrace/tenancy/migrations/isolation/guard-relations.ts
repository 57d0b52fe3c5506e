import { isCitus } from '@/lib/terrace/foundation/db/citus'
import { quoteName } from '@/lib/terrace/foundation/db/owner'
import { SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { selectIn } from '../schema-objects'
import { IS_GATED_VIEW } from './materialized-views'
import { OUR_POLICIES, policiesOf, type Policy } from './row-policy'
import { type Repair, repair, type Site } from './site'

type FoundPolicy = {
  name: string
  isPermissive: boolean
  isForAll: boolean
  reads: string | null
  writes: string | null
}

type Relation = {
  name: string
  kind: 'table' | 'view' | 'gated view' | 'sequence' | 'materialized view'
  declaresKey: boolean
  hasRowSecurity: boolean
  isForced: boolean
  isInvoker: boolean
  privileges: string[]
  policies: FoundPolicy[]
  rigidKeys: { name: string; definition: string }[]
}

const READ_WRITE = ['SELECT', 'INSERT', 'UPDATE', 'DELETE']
const PRIVILEGES = {
  table: READ_WRITE,
  view: READ_WRITE,
  'gated view': ['SELECT'],
  sequence: [],
  'materialized view': [],
}

const RELATIONS = `
  SELECT relname AS name, declares_key AS "declaresKey",
    CASE relkind WHEN 'v' THEN CASE WHEN ${IS_GATED_VIEW} THEN 'gated view' ELSE 'view' END
      WHEN 'S' THEN 'sequence' WHEN 'm' THEN 'materialized view' ELSE 'table' END AS kind,
    relrowsecurity AS "hasRowSecurity", relforcerowsecurity AS "isForced",
    EXISTS (SELECT FROM pg_options_to_table(reloptions)
            WHERE option_name = 'security_invoker' AND option_value ~* '^(t|on|y|1)') AS "isInvoker",
    ARRAY(SELECT p FROM unnest('{SELECT,INSERT,UPDATE,DELETE,TRUNCATE,REFERENCES,TRIGGER,USAGE}'::text[]) p
          WHERE CASE WHEN p = 'USAGE' THEN CASE WHEN relkind = 'S' THEN has_sequence_privilege($2, r.oid, p) END
            WHEN p = 'SELECT' AND relkind = 'm' THEN has_any_column_privilege($2, r.oid, p)
            ELSE has_table_privilege($2, r.oid, p) END) AS privileges,
    ARRAY(SELECT json_build_object('name', polname, 'isPermissive', polpermissive, 'isForAll', polcmd = '*' AND polroles = '{0}',
            'reads', pg_get_expr(polqual, r.oid), 'writes', pg_get_expr(polwithcheck, r.oid))
          FROM pg_policy WHERE polrelid = r.oid) AS policies,
    ARRAY(SELECT json_build_object('name', conname, 'definition', pg_get_constraintdef(oid)) FROM pg_constraint
          WHERE conrelid = r.oid AND contype = 'f' AND NOT condeferrable AND conparentid = 0) AS "rigidKeys"
  FROM relations r WHERE relkind IN ('r', 'p', 'v', 'S', 'm')`

function setPolicies(table: string, found: FoundPolicy[], wanted: Policy[]): string[] {
  const isSound = (is: FoundPolicy): boolean =>
    wanted.some(
      ({ name, isPermissive, reads, writes }) =>
        is.name === name &&
        is.isForAll &&
        is.isPermissive === isPermissive &&
        reads.includes(is.reads ?? '') &&
        is.writes === writes,
    )
  const ours = found.filter(({ name }) => OUR_POLICIES.includes(name))
  return [
    ...ours.filter((each) => !isSound(each)).map(({ name }) => `DROP POLICY ${name} ON ${table}`),
    ...wanted
      .filter(({ name }) => !ours.some((each) => each.name === name && isSound(each)))
      .map(
        ({ name, isPermissive, reads, writes }) =>
          `CREATE POLICY ${name} ON ${table} AS ${isPermissive ? 'PERMISSIVE' : 'RESTRICTIVE'} USING (${reads[0]}) WITH CHECK (${writes})`,
      ),
  ]
}

/** A restrictive policy of the product's would hide rows from a backfill, or from a move, which would then lose them. */
function letCopiesPass(
  table: string,
  { name, isPermissive, reads, writes }: FoundPolicy,
): string | false {
  if (isPermissive || OUR_POLICIES.includes(name)) return false
  const opening = `(${SHARD_SCHEMA}.skips_policies() OR `
  const clauses = Object.entries({ USING: reads, 'WITH CHECK': writes })
    .filter(([, condition]) => condition && !condition.startsWith(opening))
    .map(([clause, condition]) => `${clause} ${opening}${condition})`)
  return clauses.length > 0 && `ALTER POLICY ${quoteName(name)} ON ${table} ${clauses.join(' ')}`
}

/** So that a move can load tables in any order. Citus cannot alter a constraint, so there it is made anew. */
function makeDeferrable(
  table: string,
  key: Relation['rigidKeys'][number],
  onCitus: boolean,
): string[] {
  const constraint = `CONSTRAINT ${quoteName(key.name)}`
  const definition = key.definition.replace(/( NOT VALID)?$/, ' DEFERRABLE$1')
  return onCitus
    ? [
        `ALTER TABLE ${table} DROP ${constraint}`,
        `ALTER TABLE ${table} ADD ${constraint} ${definition}`,
      ]
    : [`ALTER TABLE ${table} ALTER ${constraint} DEFERRABLE`]
}

/** Puts every table under row security, and only then opens it to the restricted login. */
export async function relationRepairs(site: Site): Promise<Repair[]> {
  const { sql, schema } = site
  const login = quoteName(site.login)
  const onCitus = await isCitus(sql)
  const { keyed, plain } = await policiesOf(site)

  return (await selectIn<Relation>(sql, schema, RELATIONS, site.login)).flatMap((relation) => {
    const { name, kind, policies, privileges } = relation
    const table = `${quoteName(schema)}.${quoteName(name)}`
    const wanted: string[] = PRIVILEGES[kind]
    const isGranted = privileges.join() === wanted.join()
    return repair(
      `${kind} ${name}`,
      kind === 'table' &&
        !relation.hasRowSecurity &&
        `ALTER TABLE ${table} ENABLE ROW LEVEL SECURITY`,
      // The owner's backfills and dumps must see every row.
      relation.isForced && `ALTER TABLE ${table} NO FORCE ROW LEVEL SECURITY`,
      ...(kind === 'table'
        ? setPolicies(table, policies, relation.declaresKey ? keyed : plain)
        : []),
      ...policies.map((policy) => letCopiesPass(table, policy)),
      ...relation.rigidKeys.flatMap((key) => makeDeferrable(table, key, onCitus)),
      kind === 'view' && !relation.isInvoker && `ALTER VIEW ${table} SET (security_invoker = true)`,
      // By name, because ON ALL TABLES IN SCHEMA reads the whole catalog.
      !isGranted && privileges.length > 0 && `REVOKE ALL ON ${table} FROM PUBLIC, ${login}`,
      !isGranted && wanted.length > 0 && `GRANT ${wanted.join(', ')} ON ${table} TO ${login}`,
    )
  })
}
