import type { Sql } from './owner'

const answers = new WeakMap<Sql, boolean>()

/** Asked once a connection, so that a tour of many schemas does not pay for it. */
export async function isCitus(sql: Sql): Promise<boolean> {
  const answer =
    answers.get(sql) ??
    (await sql.query("SELECT FROM pg_extension WHERE extname = 'citus'")).rowCount === 1
  answers.set(sql, answer)
  return answer
}

/** Whether Citus keeps the schema's rows on a worker. */
export async function isDistributed(sql: Sql, schema: string): Promise<boolean> {
  if (!(await isCitus(sql))) return false
  const query = 'SELECT FROM pg_dist_schema WHERE schemaid = to_regnamespace(quote_ident($1))'
  return (await sql.query(query, [schema])).rowCount === 1
}

export type WorkerReply = { worker: string; success: boolean; result: string }

/** Runs a query for one value on each worker, as this connection's login. */
export async function askWorkers(sql: Sql, query: string): Promise<WorkerReply[]> {
  if (!(await isCitus(sql))) return []
  const { rows } = await sql.query<WorkerReply>(
    `SELECT nodename || ':' || nodeport AS worker, success, result
     FROM run_command_on_workers($1) ORDER BY worker`,
    [query],
  )
  return rows
}
