import { setTimeout as sleep } from 'node:timers/promises'
import pg from 'pg'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { MINUTE, SECOND } from '@/lib/terrace/foundation/core/time'
import { control } from '@/lib/terrace/foundation/db/control'
import { awaitInvalidations, isListening } from '@/lib/terrace/foundation/db/invalidations'
import { addJob } from '@/lib/terrace/foundation/queue/enqueue'
import { startWorker } from '@/lib/terrace/kernel/jobs/worker'
import { jobs } from '@/lib/terrace/transport/runtime/jobs'
import { setUpInstallation } from '@/tests/support/installation'

const app = setUpInstallation()

const ran = []
const noted = { name: 'test.noted', run: async (name) => void ran.push(name) }
let worker, statements
let [begun, ended] = [0, 0]

/** Counts the calls of a method of every connection, as they begin and as the server answers. */
function watch(method) {
  const real = pg.Client.prototype[method]
  return vi.spyOn(pg.Client.prototype, method).mockImplementation(function (...args) {
    begun++
    if (typeof args.at(-1) !== 'function') return real.apply(this, args).finally(() => ended++)
    const callback = args.pop()
    return real.call(this, ...args, (...result) => {
      ended++
      callback(...result)
    })
  })
}

/** Waits until the app has every answer, however slow the server is, and asks nothing more. */
async function settle() {
  for (let seen = -1; seen < begun; await sleep(50)) seen = ended
}

/** Moves the app's clock in steps, and lets it finish what each step has set off. */
async function pass(time) {
  for (let left = time; left > 0; left -= 5 * SECOND) {
    const before = ended
    vi.advanceTimersByTime(5 * SECOND)
    await sleep(1)
    if (begun > before) await settle()
  }
}

async function untilQuiet() {
  for (let before = -1; before < statements.mock.calls.length;) {
    await settle()
    await awaitInvalidations() // A notification that is on its way would wake the worker.
    await settle()
    before = statements.mock.calls.length
    await pass(MINUTE)
  }
}

beforeEach(async () => {
  const fakes = ['Date', 'setTimeout', 'clearTimeout', 'setInterval', 'clearInterval']
  vi.useFakeTimers({ toFake: fakes, now: new Date().setUTCMinutes(65) })
  await app.sql('UPDATE control.scheduler SET queued_until = NULL')
  statements = watch('query')
  for (const method of ['connect', 'end']) watch(method)
  ran.length = 0
  worker = await startWorker([...jobs, noted])
  await untilQuiet()
})

afterEach(async () => {
  await worker.stop()
  vi.restoreAllMocks()
  vi.useRealTimers()
})

test('an idle instance sends nothing for half an hour, and wakes for the hourly jobs', async () => {
  statements.mockClear()
  await pass(30 * MINUTE)
  expect(statements.mock.calls).toEqual([])
  const { queuedUntil } = await control().scheduler.findFirst()
  await pass(30 * MINUTE)
  expect((await control().scheduler.findFirst()).queuedUntil > queuedUntil).toBe(true)
})

test("it hears of another's job, and trusts no cache until it has checked its listener", async () => {
  await app.sql(`SELECT graphile_worker.add_job('test.noted', '{"payload": "heard"}')`)
  while (ran.length === 0) await sleep(20)
  await untilQuiet()
  expect(isListening()).toBe(false)
  while (!isListening()) await sleep(20)
})

test('after the database has slept, the next request finds the jobs and the listener again', async () => {
  await app.sql(`
    SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity
    WHERE datname = current_database() AND usename = current_user AND pid <> pg_backend_pid()`)
  await sleep(100)
  statements.mockClear()
  await pass(10 * MINUTE)
  expect(statements.mock.calls).toEqual([])

  await addJob(control(), noted.name, { payload: 'woken' })
  worker.noteActivity()
  while (ran.length === 0 || !isListening()) await sleep(20)
  expect(ran).toEqual(['woken'])
})
