import fc from 'fast-check'
import { vi } from 'vitest'

// Forgets what the previous file in this process left: modules, singletons and variables.
vi.resetModules()
delete globalThis[Symbol.for('terrace.singletons')]
const first = (globalThis[Symbol.for('terrace.firstEnvironment')] ??= { ...process.env })
for (const name of Object.keys(process.env)) delete process.env[name]

Object.assign(process.env, { LOG_LEVEL: 'silent' }, first, {
  APP_URL: 'https://example.test',
  AUTH_SECRET: 'a-secret-for-tests-and-nothing-else',
})

await import('@/lib/terrace/transport/product/provide')

fc.configureGlobal({ seed: 20_300_131, numRuns: 300 })
