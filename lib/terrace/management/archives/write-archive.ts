import { createHash } from 'node:crypto'
import { Readable } from 'node:stream'
import { createGzip } from 'node:zlib'
import { MINUTE } from '@/lib/terrace/foundation/core/time'
import { control, withControl } from '@/lib/terrace/foundation/db/control'
import { asOwner } from '@/lib/terrace/foundation/db/owner'
import { NO_KEY } from '@/lib/terrace/foundation/db/sql/hide-key'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { lockMembers } from '@/lib/terrace/identity/members/seats'
import { recordInControl, type Source } from '@/lib/terrace/kernel/audit/record'
import { bucketRows } from '@/lib/terrace/kernel/files/sync-files'
import { withMoveLock } from '@/lib/terrace/management/moves/move'
import { regionOf } from '@/lib/terrace/management/moves/plan-move'
import { readHistory } from '@/lib/terrace/tenancy/migrations/history'
import { findTenant, type Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { readCounters } from '@/lib/terrace/tenancy/transfer/counters'
import { readRows } from '@/lib/terrace/tenancy/transfer/rows'
import { type Rows, withRows } from '@/lib/terrace/tenancy/transfer/with-rows'
import { readEventsOf, readPeopleOf } from './control-entries'
import { type Entry, FORMAT, type Header, VERSION } from './format'
import { readOptions } from './settings/options'
import { readSettings } from './settings/settings'

type Write = (lines: (string | Entry | Header)[]) => Promise<void>

async function writeContents(tenant: Tenant, rows: Rows, write: Write): Promise<void> {
  const {
    id,
    slug,
    name,
    plan,
    planVersion,
    trialEndsAt,
    trialPlan,
    isLapsed,
    ancestorIds,
    placement,
  } = tenant
  const exportedAt = new Date()
  const { roles, members, invitations, nonMembers, settings } = await withControl(async (db) => {
    await lockMembers(db, tenant)
    return { ...(await readPeopleOf(db, tenant)), settings: await readSettings(db, tenant) }
  })
  const history =
    (await asOwner(placement.shard, (sql) => readHistory(sql, placement.schema))) ?? []
  if (history.some(({ name }) => name.includes('#')))
    throw new SetupError('Its migration is unfinished. Run: migrate')

  await write([
    {
      format: FORMAT,
      version: VERSION,
      exportedAt,
      tenant: {
        id,
        slug,
        name,
        plan,
        planVersion,
        trialEndsAt,
        trialPlan,
        isLapsed,
        parentId: ancestorIds.at(-1) ?? null,
        region: await regionOf(control(), tenant),
        isolation: placement.isolation,
        options: readOptions(tenant),
      },
      migrations: history.sort((a, b) => (a.name < b.name ? -1 : 1)),
      counters: await readCounters(rows),
      nonMembers,
      settings,
    },
  ])
  await write([...roles, ...members, ...invitations])
  for await (const events of readEventsOf(tenant, exportedAt)) await write(events)
  for (const table of rows.tables) {
    await write([
      { type: 'table', name: table.name, columns: table.columns.map(({ name }) => name) },
    ])
    // A trigger may have stored a whole row, with its key.
    for await (const lines of readRows(rows, table))
      await write(lines.map((line) => line.replaceAll(placement.dataKey(), NO_KEY)))
    if (table.name === 'file_chunks')
      for await (const lines of bucketRows(rows, id)) await write(lines)
  }
}

/** A reader that takes nothing for this long is dropped, because it holds up migrations. */
const STALLED = MINUTE

/** The tenant's rows from one snapshot, with its people and settings. The tenant works on meanwhile. */
function writeArchive({ id }: { id: string }): Readable {
  const output = createGzip()
  const hash = createHash('sha256')

  const write: Write = async (lines) => {
    const text = lines
      .map((line) => `${typeof line === 'string' ? line : JSON.stringify(line)}\n`)
      .join('')
    hash.update(text)
    const timer = setTimeout(() => output.destroy(new Error('The download has stalled')), STALLED)
    await new Promise<void>((resolve, reject) => {
      const onClose = (): void => reject(new Error('The archive is no longer being read'))
      output.once('close', onClose).write(text, (error) => {
        output.off('close', onClose)
        if (error) reject(error)
        else resolve()
      })
    }).finally(() => clearTimeout(timer))
  }

  withMoveLock(id, async () => {
    const tenant = await findTenant({ id })
    if (!tenant) throw new SetupError('The tenant has been purged.')
    await withRows(tenant.placement, 'read', (rows) => writeContents(tenant, rows, write))
    output.end(`${JSON.stringify({ type: 'end', sha256: hash.digest('hex') })}\n`)
  }).catch((error: Error) => output.destroy(error))
  return output
}

export type Archive = { name: string; extension: string; type: string; content: Readable }

export async function exportArchive(source: Source & { tenant: Tenant }): Promise<Archive> {
  await recordInControl(control(), source, 'workspace.exported')
  return {
    name: source.tenant.slug,
    extension: 'jsonl.gz',
    type: 'application/gzip',
    content: writeArchive(source.tenant),
  }
}
