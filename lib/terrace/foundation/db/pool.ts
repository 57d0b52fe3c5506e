import pg from 'pg'
import { log } from '@/lib/terrace/foundation/core/log'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { poolerOf } from '@/lib/terrace/foundation/env'

/** How long work may wait for a connection, and then hold it. */
export const unitLimits = { maxWait: 5 * SECOND, timeout: 15 * SECOND }

/** For work that keeps nothing on its connection between transactions. All else goes to the server itself. */
export function throughPooler(url: URL, server: string): string {
  return Object.assign(new URL(url), { host: poolerOf(server) ?? url.host }).href
}

export function createPool(connectionString: string, max: number, more?: pg.PoolConfig): pg.Pool {
  return new pg.Pool({
    connectionString,
    max,
    connectionTimeoutMillis: unitLimits.maxWait,
    idleTimeoutMillis: 30 * SECOND,
    // A backend caches the catalog of every schema that it visits, and never gives that back.
    maxUses: 1000,
    keepAlive: true,
    ...more,
  })
    .on('error', (err) => log().warn({ err }, 'An idle database connection was lost'))
    .on('connect', (client) => {
      // Whoever holds the connection hears of a loss from their next query.
      client.on('error', () => undefined)
    })
}
