import pg from 'pg'
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { isUnavailable } from '@/lib/terrace/foundation/core/unavailable'
import { MAIN_SERVER, serverUrl } from '@/lib/terrace/foundation/env'
import type { Shard } from './placement'

export type Sql = pg.ClientBase
export const quoteName = pg.escapeIdentifier
export const quoteText = pg.escapeLiteral

export const mainShard: Shard = { name: 'main', server: MAIN_SERVER, database: null }

export function ownerUrl({ server, database }: Shard): URL {
  const url = new URL(serverUrl(server))
  if (database) url.pathname = `/${encodeURIComponent(database)}`
  return url
}

/** Has the server stop a statement whose client was killed, and so give up its locks at once. */
export async function endWithClient(sql: Sql): Promise<void> {
  // A server on Windows lacks the setting.
  await sql.query("SET client_connection_check_interval = '500ms'").catch(() => undefined)
}

/** A connection of its own, outside any pool. Its session locks end with it, or with the process. */
export async function withConnection<T>(url: URL, work: (sql: Sql) => Promise<T>): Promise<T> {
  const client = new pg.Client({
    connectionString: url.href,
    connectionTimeoutMillis: 5 * SECOND,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10 * SECOND,
  })
  client.on('error', () => undefined) // The next query reports it.
  try {
    await client.connect().catch((error: Error) => {
      error.message = `${url.host}${url.pathname}: ${messageOf(error)}`
      throw Object.assign(
        error,
        isUnavailable(error) || !sqlState(error) ? { name: 'Unavailable' } : {},
      )
    })
    await endWithClient(client)
    return await work(client)
  } finally {
    await client.end()
  }
}

/** For structure: the owner is not held by row security, so it sees every pooled tenant. */
export function asOwner<T>(shard: Shard, work: (sql: Sql) => Promise<T>): Promise<T> {
  return withConnection(ownerUrl(shard), work)
}

export async function inTransaction<T>(sql: Sql, work: () => Promise<T>): Promise<T> {
  await sql.query('BEGIN')
  try {
    const result = await work()
    await sql.query('COMMIT')
    return result
  } catch (error) {
    await sql.query('ROLLBACK').catch(() => undefined)
    throw error
  }
}

/** The SQLSTATE of an error from `pg`. */
export function sqlState(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code
}
