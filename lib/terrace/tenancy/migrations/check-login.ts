import { askWorkers } from '@/lib/terrace/foundation/db/citus'
import { CONTROL_SCHEMA } from '@/lib/terrace/foundation/db/control'
import { quoteText, type Sql } from '@/lib/terrace/foundation/db/owner'
import { SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'

type Powers = Record<string, boolean>

function powersQuery(login: string): string {
  return `SELECT
       rolsuper AS "is a superuser",
       rolbypassrls AS "can bypass row security",
       rolcreaterole AS "can create roles",
       rolcreatedb AS "can create databases",
       rolreplication AS "can start replication",
       EXISTS (SELECT FROM pg_auth_members WHERE member = r.oid) AS "is a member of another role",
       EXISTS (
         SELECT FROM pg_shdepend
         WHERE refclassid = 'pg_authid'::regclass AND refobjid = r.oid AND deptype = 'o'
           AND classid = ANY ('{pg_database,pg_namespace,pg_class,pg_proc}'::regclass[])
       ) AS "owns database objects",
       has_database_privilege(r.oid, current_database(), 'TEMP') AS "can create temporary tables",
       has_database_privilege(r.oid, current_database(), 'CREATE') AS "can create schemas",
       has_schema_privilege(r.oid, to_regnamespace('public'), 'CREATE') AS "can create in public",
       has_schema_privilege(r.oid, to_regnamespace('${CONTROL_SCHEMA}'), 'USAGE') AS "can use the control schema",
       has_column_privilege(r.oid, to_regclass('${SHARD_SCHEMA}.placements'), 'data_key', 'SELECT') AS "can select data_key from ${SHARD_SCHEMA}.placements"
     FROM pg_roles r WHERE rolname = ${quoteText(login)}`
}

const held = (powers: Powers = {}): string[] => Object.keys(powers).filter((name) => powers[name])

/** What the restricted login can do in this database, or on one of its Citus workers, and must not. */
export async function excessPrivileges(sql: Sql, login: string): Promise<string[]> {
  const query = powersQuery(login)
  const here = held((await sql.query<Powers>(query)).rows[0])
  const replies = await askWorkers(
    sql,
    `SELECT coalesce((SELECT to_json(p) FROM (${query}) p), '{}')`,
  )
  const there = replies.flatMap(({ worker, success, result }) => {
    if (!success) throw new Error(`The worker ${worker} does not answer: ${result}`)
    return held(JSON.parse(result) as Powers)
      .filter((power) => !here.includes(power))
      .map((power) => `${power} on the worker ${worker}`)
  })
  return [...here, ...there]
}
