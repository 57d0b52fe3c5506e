// Becomes start.js in the standalone folder, beside Next's server.js.
import { checkEnvironment } from '@/lib/env'
import { exitOnError } from '@/lib/runtime/exit-on-error'

Object.assign(process.env, {
  NODE_ENV: 'production',
  NEXT_MANUAL_SIG_HANDLE: 'true',
  // Next listens on this, and a container would have its own name in it.
  HOSTNAME: '0.0.0.0',
})
await exitOnError(checkEnvironment)

// Process 1 ignores a signal with no handler. Once it serves, lib/runtime/start-server has one.
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.on(signal, () => process.listenerCount('SIGTERM') === 1 && process.exit(1))
}
await import(new URL('./server.js', import.meta.url).href)
