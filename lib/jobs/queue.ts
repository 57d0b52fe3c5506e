import { EventEmitter } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import {
  Logger,
  parseCronItems,
  run,
  runMigrations,
  type Task,
  type WorkerEvents,
} from 'graphile-worker'
import { asJob } from '@/lib/core/current-work'
import { log } from '@/lib/core/log'
import { SECOND } from '@/lib/core/time'
import { control } from '@/lib/db/control'
import { createPool } from '@/lib/db/pool'
import { env } from '@/lib/env'
import { holdIfClosed } from './held-jobs'
import type { Envelope, Job } from './job'

const CONCURRENCY = 6
const HEARTBEAT = 10 * SECOND

/** After this long without a heartbeat a worker counts as dead, and its jobs run again. */
const SILENCE = 45 * SECOND

const logger = new Logger(() => (level, message) => {
  const levels: Record<string, 'warn' | undefined> = { error: 'warn', warning: 'warn' }
  log()[levels[level] ?? 'debug'](message)
})

export function migrateQueue(): Promise<void> {
  return runMigrations({ connectionString: env('DATABASE_URL'), logger })
}

function toTask(job: Job): Task {
  return async (envelope) => {
    const { payload, tenantId } = envelope as Envelope
    await asJob({ job: job.name, tenantId }, async () => {
      if (!(await holdIfClosed(job.name, { payload, tenantId })))
        await job.run(payload as never, tenantId)
    })
  }
}

/** The queue itself would leave a killed worker's jobs locked for four hours. */
async function keepLocks(workerId: string): Promise<void> {
  await control()
    .$executeRaw`UPDATE graphile_worker._private_jobs SET locked_at = now() WHERE locked_by = ${workerId}`
  await control().$executeRaw`
    SELECT FROM graphile_worker.force_unlock_workers(ARRAY(
      SELECT locked_by FROM graphile_worker._private_jobs WHERE locked_by IS NOT NULL
      GROUP BY locked_by HAVING max(locked_at) < now() - ${`${SILENCE} milliseconds`}::interval))`
}

/** Runs jobs until the function that it returns is called. Any number of workers may run. */
export async function startWorker(jobs: Job[]): Promise<() => Promise<void>> {
  const pgPool = createPool(env('DATABASE_URL'), CONCURRENCY)
  const events: WorkerEvents = new EventEmitter()
  let heartbeat: NodeJS.Timeout | undefined
  events.once('pool:create', ({ workerPool: { id } }) => {
    const beat = (): void =>
      void keepLocks(id).catch((err: unknown) =>
        log().warn({ err }, 'The worker missed a heartbeat'),
      )
    heartbeat = setInterval(beat, HEARTBEAT).unref()
  })
  const runner = await run({
    events,
    pgPool,
    logger,
    concurrency: CONCURRENCY,
    noHandleSignals: true,
    taskList: Object.fromEntries(jobs.map((job) => [job.name, toTask(job)])),
    parsedCronItems: parseCronItems(
      jobs.flatMap(({ name, schedule }) =>
        schedule ? [{ task: name, match: schedule, options: { maxAttempts: 1 } }] : [],
      ),
    ),
  })
  return async () => {
    await runner.stop()
    clearInterval(heartbeat)
    // The queue does not wait for a finished job to be struck off, and end() would strand that.
    while (pgPool.waitingCount > 0) await sleep(10)
    await pgPool.end()
  }
}
