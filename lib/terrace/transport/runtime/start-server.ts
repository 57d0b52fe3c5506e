import { captureOutput } from '@/lib/terrace/foundation/core/capture-output'
import { exitOnError } from '@/lib/terrace/foundation/core/exit-on-error'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { flushWriters } from '@/lib/terrace/foundation/db/buffered-writer'
import { startListening } from '@/lib/terrace/foundation/db/invalidations'
import { loggingBlocked } from '@/lib/terrace/foundation/db/log-blocked'
import { env, hasEnv, isProduction, isServerless } from '@/lib/terrace/foundation/env'
import { startWorker, type Worker } from '@/lib/terrace/kernel/jobs/worker'
import { drainConnections, watchConnections } from '@/lib/terrace/transport/http/connections'
import { checkSettings } from './check-settings'
import { jobs } from './jobs'
import { limitHeapGrowth } from './limit-heap-growth'
import { releaseRenders } from './release-renders'
import { startServerless } from './serverless'
import { runStartupTasks } from './startup-tasks'
import { startTracing } from './tracing'

type Stop = () => Promise<void>

/** How long requests and jobs under way get to finish. */
const GRACE = 20 * SECOND

/** Next's own handler would end the process under a running job, and waits for ever on an idle socket. */
function shutDownOnSignal(stopTracing: Stop, stopWorker?: Stop): void {
  let isStopping = false
  async function shutDown(): Promise<void> {
    if (isStopping) return
    isStopping = true
    setTimeout(() => process.exit(1), GRACE)
    await Promise.allSettled([drainConnections(), stopWorker?.()])
    await Promise.all([flushWriters(), stopTracing()])
    process.exit(0)
  }
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => void shutDown())
}

/** Runs once in each instance. Requests wait until it is done. */
export function startServer(): Promise<void> {
  if (isProduction()) captureOutput() // For a host that starts Next itself.
  return exitOnError(async () => {
    let worker: Worker | undefined
    watchConnections(() => worker?.noteActivity())
    releaseRenders()
    limitHeapGrowth()
    await checkSettings()
    const stopTracing = await startTracing()
    if (isServerless()) await loggingBlocked(startServerless)
    else {
      await loggingBlocked(runStartupTasks)
      await startListening()
      if (env('WORKER') === 'on') worker = await startWorker(jobs)
    }
    if (hasEnv('NEXT_MANUAL_SIG_HANDLE')) shutDownOnSignal(stopTracing, worker?.stop)
  })
}
