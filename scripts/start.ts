import { checkEnvironment } from '@/lib/env'
import { exitOnError } from '@/lib/runtime/exit-on-error'
import { onInterrupt } from '@/lib/runtime/on-interrupt'

Object.assign(process.env, { NODE_ENV: 'production', NEXT_MANUAL_SIG_HANDLE: 'true' })
await exitOnError(checkEnvironment)

// Next runs in this process. Once it serves, lib/runtime/start-server handles the signal.
onInterrupt(() =>
  process.listenerCount('SIGTERM') > 1 ? process.kill(process.pid, 'SIGTERM') : process.exit(1),
)
process.argv.splice(2, 0, 'start')
await import('next/dist/bin/next')
