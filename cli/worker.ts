import type { Command } from 'commander'
import { log } from '@/lib/terrace/foundation/core/log'
import { onInterrupt } from '@/lib/terrace/foundation/core/on-interrupt'
import { startListening } from '@/lib/terrace/foundation/db/invalidations'
import { checkEnvironment } from '@/lib/terrace/foundation/env'
import { startWorker } from '@/lib/terrace/kernel/jobs/queue'
import { jobs } from '@/lib/terrace/transport/runtime/jobs'
import { startTracing } from '@/lib/terrace/transport/runtime/tracing'
import { onControlPlane } from './database'

export function addWorkerCommand(program: Command): void {
  program
    .command('worker')
    .description('run jobs until it is stopped, with no web server')
    .action(() =>
      onControlPlane(async () => {
        checkEnvironment()
        const stopTracing = await startTracing()
        await startListening()
        // The queue leaves it unhandled when it cannot record a job's end. The job will run again.
        process.on('unhandledRejection', (err) => log().error({ err }, 'A background task failed'))
        const stop = await startWorker(jobs)
        console.error('The worker is running.')
        await new Promise<void>((resolve) => onInterrupt(resolve))
        await stop()
        await stopTracing()
        return { json: { stopped: true }, text: 'The worker has stopped.' }
      }),
    )
}
