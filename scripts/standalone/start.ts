// Becomes start.js in the standalone folder, beside Next's server.js.
import { exitOnError } from '@/lib/terrace/foundation/core/exit-on-error'
import { checkEnvironment } from '@/lib/terrace/foundation/env'

Object.assign(process.env, {
  NODE_ENV: 'production',
  NEXT_MANUAL_SIG_HANDLE: 'true',
  // Next listens on this, and a container would have its own name in it.
  HOSTNAME: '0.0.0.0',
})
await exitOnError(checkEnvironment)

// Process 1 ignores a signal with no handler. Once it serves, runtime/start-server has one.
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.on(signal, () => process.listenerCount('SIGTERM') === 1 && process.exit(1))
}
await import(new URL('./server.js', import.meta.url).href)
