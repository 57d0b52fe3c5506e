import type { Command } from 'commander'
import { log } from '@/lib/core/log'
import { startListening } from '@/lib/db/announcements'
import { checkEnvironment } from '@/lib/env'
import { startWorker } from '@/lib/jobs/queue'
import { jobs } from '@/lib/runtime/jobs'
import { onInterrupt } from '@/lib/runtime/on-interrupt'
import { startTracing } from '@/lib/runtime/tracing'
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
