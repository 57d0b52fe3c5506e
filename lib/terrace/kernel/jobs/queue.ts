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
import { asJob } from '@/lib/terrace/foundation/core/current-work'
import { log } from '@/lib/terrace/foundation/core/log'
import { createPool } from '@/lib/terrace/foundation/db/pool'
import { env } from '@/lib/terrace/foundation/env'
import type { Envelope, Job } from '@/lib/terrace/foundation/queue/job'
import { checkQueueTable, startHeartbeat } from './heartbeat'
import { holdIfDown } from './held-jobs'

const CONCURRENCY = 6

const logger = new Logger(() => (level, message, meta) => {
  if (meta?.failure) return // The task has logged it, with its tenant.
  const levels: Record<string, 'warn' | undefined> = { error: 'warn', warning: 'warn' }
  log()[levels[level] ?? 'debug'](message)
})

export async function migrateQueue(): Promise<void> {
  await runMigrations({ connectionString: env('DATABASE_URL'), logger })
  await checkQueueTable()
}

function toTask(job: Job): Task {
  return async (envelope, { job: { id, attempts } }) => {
    const { payload, tenantId } = envelope as Envelope
    await asJob({ job: job.name, tenantId }, async () => {
      try {
        if (!(await holdIfDown(job.name, { payload, tenantId })))
          await job.run(payload as never, tenantId)
      } catch (err) {
        // An outside service's error may carry its whole reply, so only the stack is kept.
        const stack = err instanceof Error ? err.stack : String(err)
        log().warn({ stack, jobId: id, attempt: attempts }, 'A job failed')
        throw err
      }
    })
  }
}

/** The queue looks its tasks up along with its first job. If that fails it stays idle, in silence. */
function firstLook(events: WorkerEvents): Promise<{ error?: unknown }> {
  return new Promise((resolve) => {
    events.once('worker:getJob:error', resolve)
    events.once('worker:getJob:empty', () => resolve({}))
    events.once('job:start', () => resolve({}))
  })
}

/** Runs jobs until the function that it returns is called. Any number of workers may run. */
export async function startWorker(jobs: Job[]): Promise<() => Promise<void>> {
  const pgPool = createPool(env('DATABASE_URL'), CONCURRENCY)
  const running = new Set<string>()
  const events: WorkerEvents = new EventEmitter()
  events.on('job:start', ({ job }) => running.add(job.id))
  events.on('job:complete', ({ job }) => running.delete(job.id))
  const looked = firstLook(events)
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
  const stopHeartbeat = startHeartbeat(running)

  async function stop(): Promise<void> {
    await runner.stop()
    stopHeartbeat()
    // The queue does not wait for a finished job to be struck off, and end() would strand that.
    while (pgPool.waitingCount > 0) await sleep(10)
    await pgPool.end()
  }

  const { error } = await looked
  if (!error) return stop
  await stop()
  throw new Error('The worker could not read its queue.', { cause: error })
}
