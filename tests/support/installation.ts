import { afterAll, beforeAll, vi } from 'vitest'
import { closeConnections } from '@/lib/terrace/foundation/db/close'
import { startListening } from '@/lib/terrace/foundation/db/invalidations'
import { startWorker } from '@/lib/terrace/kernel/jobs/worker'
import { jobs } from '@/lib/terrace/transport/runtime/jobs'
import { runStartupTasks } from '@/lib/terrace/transport/runtime/startup-tasks'
import { createDatabase, query } from './database'
import { startDns } from './dns'
import { copyMigrated } from './migrated-template'
import { startSmtp } from './smtp'

/** Gives the test file a database, a mail server and, if asked, a worker of its own. */
export function setUpInstallation({ worker = false, locale = undefined } = {}) {
  const installation = {
    mail: undefined,
    sql: (text, values?) => query(process.env.DATABASE_URL, text, values),
    jobsDone: () =>
      vi.waitUntil(
        async () => (await installation.sql('SELECT FROM graphile_worker.jobs')).length === 0,
        { timeout: 30_000, interval: 25 },
      ),
  }
  let stopWorker

  beforeAll(async () => {
    installation.mail = await startSmtp()
    process.env.SMTP_URL = installation.mail.url
    process.env.DATABASE_URL = await (locale ? createDatabase(undefined, locale) : copyMigrated())
    await runStartupTasks()
    await startListening()
    if (worker) stopWorker = (await startWorker(jobs, { staysAlert: true })).stop
  })

  afterAll(async () => {
    await stopWorker?.()
    await closeConnections()
    await installation.mail.close()
  })
  return installation
}

export function setUpDns() {
  const holder = { dns: undefined }
  beforeAll(async () => {
    holder.dns = await startDns()
    process.env.DNS_SERVERS = holder.dns.address
    return holder.dns.close
  })
  return holder
}
