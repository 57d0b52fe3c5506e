import { closeConnections } from '@/lib/db/close'
import { hasEnv, isProduction } from '@/lib/env'
import { SetupError } from '@/lib/env/setup-error'
import { pendingMigrations } from '@/lib/migrations/history'
import { controlHistory } from '@/lib/migrations/migrate-control'
import { readMigrations } from '@/lib/migrations/read-migrations'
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

/** The same for a command that needs the control plane. An empty database is set up for it. */
export function onControlPlane(command: () => Promise<Report | undefined>): Promise<void> {
  return onDatabase(async () => {
    const history = await controlHistory()
    const isBehind = pendingMigrations(readMigrations('control'), history).length > 0
    if (history && isBehind) {
      throw new SetupError('The database is behind this code. Run: npm run -s terrace -- migrate')
    }
    // Roles are seeded last, so without them an earlier set-up was cut short.
    if (!history || (await control().role.count()) === 0) await preparePlatform()
    return command()
  })
}
