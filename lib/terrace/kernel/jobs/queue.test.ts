import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { control } from '@/lib/terrace/foundation/db/control'
import { addJob } from '@/lib/terrace/foundation/queue/enqueue'
import { setUpInstallation } from '@/tests/support/installation'
import { migrateQueue, startWorker } from './queue'

const app = setUpInstallation()

afterEach(() => void vi.useRealTimers())

test('a worker that cannot look for its first job does not start', async () => {
  await app.sql(
    "ALTER TABLE graphile_worker._private_tasks ADD CONSTRAINT refused CHECK (identifier <> 'test.refused')",
  )
  await expect(startWorker([{ name: 'test.refused', run: async () => {} }])).rejects.toMatchObject({
    cause: { constraint: 'refused' },
  })
})

test("a change to the queue's private table stops the start, and is named", async () => {
  const rename = (from, to) =>
    app.sql(`ALTER TABLE graphile_worker._private_jobs RENAME ${from} TO ${to}`)
  await migrateQueue()
  await rename('locked_at', 'leased_at')
  onTestFinished(() => rename('leased_at', 'locked_at'))
  await expect(migrateQueue()).rejects.toThrow(/graphile-worker has no locked_at/)
})

test('a living worker keeps the job that it runs, and lets go of one that it lost', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] })
  const begun = []
  let finish
  const finished = new Promise((resolve) => (finish = resolve))
  const slow = { name: 'test.slow', run: (name) => (begun.push(name), finished) }
  const stop = await startWorker([slow])
  await addJob(control(), slow.name, { payload: 'running' })
  await vi.waitUntil(() => begun.length === 1, { timeout: 20_000 })

  // As when the database went away between locking a job and saying so.
  await app.sql(`
    SELECT graphile_worker.add_job('test.slow', '{"payload": "lost"}');
    UPDATE graphile_worker._private_jobs SET locked_at = now() - interval '1 minute',
      locked_by = (SELECT max(locked_by) FROM graphile_worker.jobs)`)
  vi.advanceTimersByTime(10_000)
  await vi.waitUntil(() => begun.length > 1, { timeout: 20_000 })

  finish()
  await app.jobsDone()
  await stop()
  expect(begun).toEqual(['running', 'lost'])
})
