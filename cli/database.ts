import { closeConnections } from '@/lib/terrace/foundation/db/close'
import { control } from '@/lib/terrace/foundation/db/control'
import { asOwner, mainShard } from '@/lib/terrace/foundation/db/owner'
import { SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { hasEnv, isProduction } from '@/lib/terrace/foundation/env'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import {
  type Applied,
  pendingMigrations,
  readHistory,
} from '@/lib/terrace/tenancy/migrations/history'
import { controlHistory } from '@/lib/terrace/tenancy/migrations/migrate-control'
import { readMigrations, type Target } from '@/lib/terrace/tenancy/migrations/read-migrations'
import '@/lib/terrace/transport/product/provide'
import { checkDatabase } from '@/lib/terrace/transport/runtime/check-database'
import { preparePlatform } from '@/lib/terrace/transport/runtime/startup-tasks'
import { print, type Report } from './output'

async function openEmbedded(): Promise<(() => Promise<void>) | undefined> {
  if (isProduction() || hasEnv('DATABASE_URL')) return undefined
  const { openDevelopmentDatabase } = await import('@/scripts/local/development-database')
  return openDevelopmentDatabase()
}

/** Runs a command on the database as it is, and prints its report if it has one. */
export async function onDatabase(command: () => Promise<Report | undefined>): Promise<void> {
  const release = await openEmbedded()
  try {
    await checkDatabase()
    const report = await command()
    if (report) print(report)
  } finally {
    await closeConnections()
    await release?.()
  }
}

const isBehind = (target: Target, history?: Applied[]): boolean =>
  history !== undefined && pendingMigrations(readMigrations(target), history).length > 0

/** The same for a command that needs the control plane. An empty database is set up for it. */
export function onControlPlane(command: () => Promise<Report | undefined>): Promise<void> {
  return onDatabase(async () => {
    const history = await controlHistory()
    const shardHistory = await asOwner(mainShard, (sql) => readHistory(sql, SHARD_SCHEMA))
    if (isBehind('control', history) || isBehind('shard', shardHistory)) {
      throw new SetupError('The database is behind this code. Run: npm run -s terrace -- migrate')
    }
    // Roles are seeded last, so without them an earlier set-up was cut short.
    if (!history || (await control().role.count()) === 0) await preparePlatform()
    return command()
  })
}
