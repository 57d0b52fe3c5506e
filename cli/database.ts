import { closeConnections } from '@/lib/db/close'
import { asOwner, mainShard } from '@/lib/db/owner'
import { SHARD_SCHEMA } from '@/lib/db/placement'
import { hasEnv, isProduction } from '@/lib/env'
import { SetupError } from '@/lib/env/setup-error'
import { type Applied, pendingMigrations, readHistory } from '@/lib/migrations/history'
import { controlHistory } from '@/lib/migrations/migrate-control'
import { readMigrations, type Target } from '@/lib/migrations/read-migrations'
import { checkDatabase } from '@/lib/runtime/check-database'
import { preparePlatform } from '@/lib/runtime/startup-tasks'
import { control } from '@/lib/db/control'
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
