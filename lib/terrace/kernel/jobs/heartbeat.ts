import { log } from '@/lib/terrace/foundation/core/log'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { control } from '@/lib/terrace/foundation/db/control'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'

// The queue would leave a job locked for four hours if its worker is killed, or if the database
// goes away just as the job is taken or ends. So only a job that is running keeps its lock.
// Its public API frees only all of a worker's jobs at once, hence the use of its private table.

const HEARTBEAT = 10 * SECOND

/** After this long without a heartbeat a job counts as lost, and runs again. */
const SILENCE = 45 * SECOND

/** Those that the heartbeat uses, and the payload, which the list of failed jobs reads. */
const PRIVATE_COLUMNS = ['id', 'locked_at', 'locked_by', 'payload']

/** Stops the start if a release of the queue has changed its private table. */
export async function checkQueueTable(): Promise<void> {
  const columns = await control().$queryRaw<{ name: string }[]>`
    SELECT attname::text AS name FROM pg_attribute
    WHERE attrelid = to_regclass('graphile_worker._private_jobs')`
  const missing = PRIVATE_COLUMNS.filter((column) => !columns.some(({ name }) => name === column))
  if (missing.length === 0) return
  throw new SetupError(
    `This version of graphile-worker has no ${missing.join(', ')} in its table _private_jobs. ` +
      'Adapt heartbeat.ts and failed-jobs.ts to it.',
  )
}

async function beat(running: string[]): Promise<void> {
  await control().$executeRaw`
    UPDATE graphile_worker._private_jobs SET locked_at = now()
    WHERE id = ANY (${running}::bigint[]) AND locked_by IS NOT NULL`
  await control().$executeRaw`
    UPDATE graphile_worker._private_jobs SET locked_at = NULL, locked_by = NULL
    WHERE locked_at < now() - ${`${SILENCE} milliseconds`}::interval`
}

/** Keeps the jobs with these ids locked, until the function that it returns is called. */
export function startHeartbeat(running: ReadonlySet<string>): () => void {
  const timer = setInterval(() => {
    beat([...running]).catch((err: unknown) => log().warn({ err }, 'The worker missed a heartbeat'))
  }, HEARTBEAT).unref()
  return () => clearInterval(timer)
}
