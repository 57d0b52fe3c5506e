// What outlives a request must not keep that request in memory.

import { AsyncLocalStorage } from 'node:async_hooks'
import { readFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { expect, onTestFinished, test } from 'vitest'
import { cached } from '@/lib/terrace/foundation/db/cached'
import { startListening, stopListening } from '@/lib/terrace/foundation/db/invalidations'
import { releaseRenders } from '@/lib/terrace/transport/runtime/release-renders'
import { setUpInstallation } from './support/installation'

setUpInstallation()
setFlagsFromString('--expose-gc')

/** Runs `work` as a request, and tells whether that stays in memory while the result does. */
async function keepsRequest(work) {
  const storage = new AsyncLocalStorage()
  const request = new WeakRef({})
  const kept = await storage.run(request.deref(), work)
  await sleep(50) // The cache keeps a timer for a millisecond.
  runInNewContext('gc')()
  storage.disable()
  return { kept, isAlive: Boolean(request.deref()) }
}

test('a cached answer does not keep the request that loaded it', async () => {
  await startListening()
  onTestFinished(stopListening)
  let loads = 0
  const lookUp = cached({ name: 'retention', tags: () => [], load: async () => ++loads })
  expect(await keepsRequest(() => lookUp('key'))).toEqual({ kept: 1, isAlive: false })
  expect(await lookUp('key')).toBe(1)
})

test("Next's React still ends a render in the way that releaseRenders() intercepts", () => {
  const runtime = 'node_modules/next/dist/compiled/next-server/app-page-turbo.runtime.prod.js'
  expect(
    readFileSync(runtime, 'utf8').includes('cacheController.abort(Error('),
    'React has changed. If its leak is fixed, delete release-renders.ts. If not, adapt it.',
  ).toBe(true)
})

test("the signal of a finished render does not keep its request, as React's own would", async () => {
  const render = () =>
    new Promise((resolve) =>
      setImmediate(() => {
        const controller = new AbortController()
        controller.abort(Error('The render is complete.'))
        resolve(controller.signal)
      }),
    )
  // Node 26 does not have the leak, and the releases between may lose it.
  if (process.version.startsWith('v20.')) expect((await keepsRequest(render)).isAlive).toBe(true)

  const { abort } = AbortController.prototype
  onTestFinished(() => void (AbortController.prototype.abort = abort))
  releaseRenders()
  expect(await keepsRequest(render)).toMatchObject({ kept: { aborted: true }, isAlive: false })
})
