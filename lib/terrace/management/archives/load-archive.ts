import { isDeepStrictEqual } from 'node:util'
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { lockTransaction } from '@/lib/terrace/foundation/db/locks'
import { isSetupError } from '@/lib/terrace/foundation/env/setup-error'
import { migrateSchema } from '@/lib/terrace/tenancy/migrations/migrate-schema'
import { type Migration, readMigrations } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { withStaging, writersLock } from '@/lib/terrace/tenancy/placements/placements'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { forgetEveryKey } from '@/lib/terrace/tenancy/tenants/tenant-cache'
import type { Counters } from '@/lib/terrace/tenancy/transfer/counters'
import { copyAll, replaceAll } from '@/lib/terrace/tenancy/transfer/replace-all'
import { writeRows } from '@/lib/terrace/tenancy/transfer/rows'
import type { Table } from '@/lib/terrace/tenancy/transfer/tables'
import { checkVersion, type Rows, withRows } from '@/lib/terrace/tenancy/transfer/with-rows'
import { writeEvents } from './control-entries'
import type { EntryOf, Header } from './format'
import { type ArchiveFile, BadArchive, readArchive } from './read-archive'

export type Loading = {
  file: ArchiveFile
  /** Those that the archive was made with. */
  migrations: Migration[]
  isCopy: boolean
  onRows: (table: string, lines: string[]) => void
}

/** The migrations that the archive was made with, if this release has them all. */
export function migrationsOf(header: Header): Migration[] {
  const known = readMigrations('tenant')
  const unknown = header.migrations.find(
    ({ name, checksum }) => !known.some((each) => each.name === name && each.checksum === checksum),
  )
  if (unknown)
    throw new BadArchive({ code: 'archive.unknownMigration', params: { name: unknown.name } })
  return known.filter(({ name }) => header.migrations.some((each) => each.name === name))
}

async function loadRows(target: Rows, { file, onRows }: Loading): Promise<Counters> {
  let table: Table | undefined
  let counters: Counters = {}
  for await (const part of readArchive(file)) {
    if ('header' in part) counters = part.header.counters
    else if ('entry' in part && part.entry.type === 'table') {
      const { name, columns } = part.entry
      table = target.tables.find((each) => each.name === name)
      if (
        !isDeepStrictEqual(
          table?.columns.map(({ name }) => name),
          columns,
        )
      ) {
        throw new BadArchive({ code: 'archive.otherTable', params: { name } })
      }
    } else if ('rows' in part && table) {
      await writeRows(target, table, part.rows)
      onRows(table.name, part.rows)
    }
  }
  return counters
}

/** An older archive is loaded into a schema as it was then, which is migrated like any tenant's. */
function withMigratedRows(
  tenant: Tenant,
  loading: Loading,
  work: (rows: Rows) => Promise<void>,
): Promise<void> {
  return withStaging(tenant, async (placement) => {
    await migrateSchema(placement, loading.migrations)
    await withRows(placement, 'write', (rows) => replaceAll(rows, () => loadRows(rows, loading)))
    await migrateSchema(placement, readMigrations('tenant'), {
      dataKeys: [placement.dataKey()],
    }).catch((error: unknown) => {
      if (!isSetupError(error)) throw error
      throw new BadArchive({ code: 'archive.failsMigration', params: { reason: messageOf(error) } })
    })
    await withRows(placement, 'read', work)
  })
}

/** Replaces all of the tenant's rows in one transaction. Writes wait, and reads see the old rows. */
export async function replaceRows(tenant: Tenant, loading: Loading): Promise<void> {
  await checkVersion(tenant, readMigrations('tenant'))
  const replace = (fill: (target: Rows) => Promise<void>): Promise<void> =>
    withRows(tenant.placement, 'write', async (target) => {
      await lockTransaction(target.sql, writersLock(tenant.id))
      await fill(target)
      await forgetEveryKey(target.sql, tenant.id)
    })

  if (loading.migrations.length === readMigrations('tenant').length) {
    return replace((target) => replaceAll(target, () => loadRows(target, loading)))
  }
  await withMigratedRows(tenant, loading, (source) => replace((target) => copyAll(source, target)))
}

export async function loadEvents(tenant: Tenant, { file, isCopy }: Loading): Promise<void> {
  const events: EntryOf<'event'>[] = []
  for await (const part of readArchive(file)) {
    if (!('entry' in part)) continue
    if (part.entry.type === 'table') break
    if (part.entry.type === 'event') events.push(part.entry)
    if (events.length === 500) await writeEvents(tenant, events.splice(0), isCopy)
  }
  await writeEvents(tenant, events, isCopy)
}
