import pg from 'pg'
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { isUnavailable } from '@/lib/terrace/foundation/core/unavailable'
import { directUrl, MAIN_SERVER, pooledUrl } from '@/lib/terrace/foundation/env'
import { DatabaseClient } from './database-client'
import type { Shard } from './placement'

export type Sql = pg.ClientBase
export const quoteName = pg.escapeIdentifier
export const quoteText = pg.escapeLiteral

export const mainShard: Shard = { name: 'main', server: MAIN_SERVER, database: null }

/** `pooled` is for work that keeps nothing on its connection between transactions. */
export function ownerUrl({ server, database }: Shard, { pooled = false } = {}): URL {
  const url = pooled ? pooledUrl(server) : directUrl(server)
  if (database) url.pathname = `/${encodeURIComponent(database)}`
  return url
}

/** Has the server stop a statement whose client was killed, and so give up its locks at once. */
export async function endWithClient(sql: Sql): Promise<void> {
  // A server on Windows lacks the setting.
  await sql.query("SET client_connection_check_interval = '500ms'").catch(() => undefined)
}

/** A connection of its own, outside any pool. Its session locks end with it, or with the process. */
export async function withConnection<T>(
  url: URL,
  work: (sql: Sql) => Promise<T>,
  config?: pg.ClientConfig,
): Promise<T> {
  const client = new DatabaseClient({ ...config, connectionString: url.href })
  try {
    await client.connect().catch((error: Error) => {
      error.message = `${url.searchParams.get('host') ?? url.host}${url.pathname}: ${messageOf(error)}`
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
export function asOwner<T>(
  shard: Shard,
  work: (sql: Sql) => Promise<T>,
  config?: pg.ClientConfig,
): Promise<T> {
  return withConnection(ownerUrl(shard), work, config)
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

export async function currentRole(sql: Sql): Promise<string> {
  return (await sql.query<{ role: string }>('SELECT current_user AS role')).rows[0]?.role ?? ''
}

/** The SQLSTATE of an error from `pg`. */
export function sqlState(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code
}
