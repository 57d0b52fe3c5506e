import { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { asOwner } from '@/lib/terrace/foundation/db/owner'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { exportTenant } from '@/lib/terrace/management/console/manage-tenants'
import { operate } from './factories'

/** Runs the statements in one unit of work, and returns the last one's rows. */
export const raw = (tenant, ...statements) =>
  withTenant(tenant, async (db) => {
    for (const text of statements.slice(0, -1)) await db.$executeRawUnsafe(text)
    return db.$queryRawUnsafe(statements.at(-1))
  })

/** The same, with each row's first value only. */
export const column = async (tenant, ...statements) =>
  (await raw(tenant, ...statements)).map((row) => Object.values(row)[0])

/** As the owner, with `@` for the tenant's schema. */
export const tamper = ({ placement }, text) =>
  asOwner(placement.shard, (sql) => sql.query(text.replaceAll('@', placement.schema)))

export async function archiveOf(tenant) {
  const bytes = await buffer((await operate(exportTenant, tenant)).content)
  return () => Readable.from([bytes])
}
