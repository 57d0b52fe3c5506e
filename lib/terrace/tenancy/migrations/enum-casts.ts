// Prisma casts each enum to and from text. PostgreSQL counts those casts as stable, and Citus takes
// only immutable functions in RETURNING and ON CONFLICT. So a distributed schema's enums get casts
// that are declared immutable. The workers need none: they are sent the cast as it was written.
import { isDistributed } from '@/lib/terrace/foundation/db/citus'
import { quoteName, type Sql } from '@/lib/terrace/foundation/db/owner'
import { SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { runScript } from './run-script'
import { WITH_SCHEMA_OBJECTS } from './schema-objects'

/** Matches a row of `pg_proc` that is not one of those functions. */
export const IS_NO_CAST = "proname !~ '^_enum_[0-9]+$'"

type Enum = { oid: number; type: string; parser: string | null }

async function readEnums(sql: Sql, schema: string): Promise<Enum[]> {
  const { rows } = await sql.query<Enum>(
    `${WITH_SCHEMA_OBJECTS}
     SELECT t.oid, format('%I.%I', $1, typname) AS type, castfunc::regprocedure::text AS parser
     FROM objects JOIN pg_type t ON t.oid = objid
       LEFT JOIN pg_cast ON castsource = 'text'::regtype AND casttarget = t.oid
     WHERE classid = 'pg_type'::regclass AND typtype = 'e'`,
    [schema],
  )
  return rows
}

export async function addEnumCasts(sql: Sql, schema: string): Promise<void> {
  for (const { oid, type, parser } of await readEnums(sql, schema)) {
    if (parser) continue
    const parse = `${quoteName(schema)}._enum_${oid}(text)`
    await runScript(sql, [
      `CREATE FUNCTION ${parse} RETURNS ${type} LANGUAGE plpgsql IMMUTABLE STRICT AS 'BEGIN RETURN $1; END'`,
      `CREATE CAST (text AS ${type}) WITH FUNCTION ${parse}`,
      `CREATE CAST (${type} AS text) WITH FUNCTION ${SHARD_SCHEMA}.enum_label(anyenum) AS ASSIGNMENT`,
    ])
  }
}

async function dropEnumCasts(sql: Sql, schema: string): Promise<void> {
  for (const { type, parser } of await readEnums(sql, schema)) {
    if (!parser) continue
    await runScript(sql, [
      `DROP CAST (text AS ${type})`,
      `DROP CAST (${type} AS text)`,
      `DROP FUNCTION ${parser}`,
    ])
  }
}

/** Runs a part of a migration, in the caller's transaction, and keeps the casts in step. */
export async function runKeepingCasts(sql: Sql, schema: string, script: string[]): Promise<void> {
  if (!(await isDistributed(sql, schema))) return runScript(sql, script)
  // A cast would keep its type from being dropped.
  if (script.some((each) => /\bDROP\s+TYPE\b/i.test(each))) await dropEnumCasts(sql, schema)
  await runScript(sql, script)
  await addEnumCasts(sql, schema)
}
