import { exitOnError } from '@/lib/terrace/foundation/core/exit-on-error'
import { onInterrupt } from '@/lib/terrace/foundation/core/on-interrupt'
import { checkEnvironment } from '@/lib/terrace/foundation/env'

/** What `npm start` does before launch.js starts Next in the same process. */
export async function prepareStart(): Promise<void> {
  Object.assign(process.env, { NODE_ENV: 'production', NEXT_MANUAL_SIG_HANDLE: 'true' })
  await exitOnError(checkEnvironment)

  // Once Next serves, runtime/start-server handles the signal.
  onInterrupt(() =>
    process.listenerCount('SIGTERM') > 1 ? process.kill(process.pid, 'SIGTERM') : process.exit(1),
  )
}
