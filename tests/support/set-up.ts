import fc from 'fast-check'
import { expect, vi } from 'vitest'

/** Their subjects live in the control plane, and a pooled tenant takes a fifth of the time to make. */
const pooledFolders =
  /lib.terrace.(identity|transport.scim|management.(billing|domains|options|webhooks))\b/

// Forgets what the previous file in this process left: mocks, modules, singletons and variables.
// Only the worker is told to isolate, so it clears its mocks before each file and yet stays alive.
globalThis.__vitest_worker__.config.isolate = true
vi.resetModules()
vi.unstubAllEnvs()
vi.unstubAllGlobals()
delete globalThis[Symbol.for('terrace.singletons')]
const first = (globalThis[Symbol.for('terrace.firstEnvironment')] ??= { ...process.env })
for (const name of Object.keys(process.env)) delete process.env[name]

Object.assign(process.env, { LOG_LEVEL: 'silent' }, first, {
  APP_URL: 'https://example.test',
  AUTH_SECRET: 'a-secret-for-tests-and-nothing-else',
})
if (pooledFolders.test(expect.getState().testPath)) process.env.TEST_ISOLATION = 'pooled'

await import('@/lib/terrace/transport/product/provide')

fc.configureGlobal({ seed: 20_300_131, numRuns: 300 })
