// Runs beside `next dev`: it prepares the database, adds the demo, and then runs the jobs.
import { setTimeout as sleep } from 'node:timers/promises'
import { exitOnError } from '@/lib/terrace/foundation/core/exit-on-error'
import { log } from '@/lib/terrace/foundation/core/log'
import { onInterrupt } from '@/lib/terrace/foundation/core/on-interrupt'
import { startListening } from '@/lib/terrace/foundation/db/invalidations'
import { loggingBlocked } from '@/lib/terrace/foundation/db/log-blocked'
import { env, isServerless } from '@/lib/terrace/foundation/env'
import { startWorker } from '@/lib/terrace/kernel/jobs/worker'
import { discardAbandoned } from '@/lib/terrace/management/lifecycle/discard-tenant'
import { seedDemo, suitsDemo } from '@/lib/terrace/management/seed/seed-demo'
import { migrateQuietly } from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { checkSettings } from '@/lib/terrace/transport/runtime/check-settings'
import { jobs } from '@/lib/terrace/transport/runtime/jobs'
import { preparePlatform } from '@/lib/terrace/transport/runtime/startup-tasks'
import { startTracing } from '@/lib/terrace/transport/runtime/tracing'
import { printWelcome } from './local/print-welcome'
import { localSecrets } from './local/secrets'
import { warmUp } from './local/warm-up'

async function migrate(): Promise<void> {
  await preparePlatform()
  await migrateQuietly()
  await discardAbandoned()
}

/** Someone's real data may be behind DATABASE_URL, and must not get demo accounts. */
async function mayHaveDemo(): Promise<boolean> {
  if (process.argv.includes('--embedded')) return true
  const { hostname } = new URL(env('DATABASE_URL'))
  return ['localhost', '127.0.0.1', '[::1]'].includes(hostname) && (await suitsDemo())
}

async function waitUntilHealthy(): Promise<void> {
  const url = `http://127.0.0.1:${env('PORT')}/api/health`
  while (!(await fetch(url).catch(() => undefined))?.ok) await sleep(300)
}

// Migrations, new tenants and jobs all recover from an end at any point.
onInterrupt(() => process.exit(1))
// As in Next, a job's stray promise does not end the process.
process.on('unhandledRejection', (err) => log().error({ err }, 'A promise was rejected'))

await exitOnError(async () => {
  await checkSettings()
  await startTracing()
  await loggingBlocked(migrate)
  process.send?.('migrated')

  const demoPassword = (await mayHaveDemo()) ? localSecrets().demoPassword : undefined
  const isDemoNew = demoPassword !== undefined && (await seedDemo(demoPassword)) > 0
  if (env('WORKER') === 'on' && !isServerless()) {
    await startListening()
    await startWorker(jobs, { staysAlert: true })
  }

  await waitUntilHealthy()
  printWelcome(demoPassword)
  if (isDemoNew) warmUp()
})
