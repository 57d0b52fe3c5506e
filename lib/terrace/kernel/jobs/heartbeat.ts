import { log } from '@/lib/terrace/foundation/core/log'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { control } from '@/lib/terrace/foundation/db/control'

// The queue would leave a job locked for four hours if its worker is killed, or if the database
// goes away just as the job is taken or ends. So only a job that is running keeps its lock.

const HEARTBEAT = 10 * SECOND

/** After this long without a heartbeat a job counts as lost, and runs again. */
const SILENCE = 45 * SECOND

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
