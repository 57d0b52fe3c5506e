import { expect, test } from 'vitest'
import { spawnServer } from '@/tests/support/app'
import { bundled } from '@/tests/support/bundle'
import { setUpInstallation } from '@/tests/support/installation'

const app = setUpInstallation()

test('the worker goes on after it could not strike a job off, and stops on SIGTERM', async () => {
  await app.sql(`
    CREATE TABLE blocker (job bigint REFERENCES graphile_worker._private_jobs);
    INSERT INTO blocker SELECT id FROM graphile_worker.add_job('jobs.release', '{}')`)
  const worker = spawnServer({ LOG_LEVEL: 'error' }, [bundled('cli/main.ts'), 'worker'])
  await expect.poll(() => worker.log, { timeout: 30_000 }).toContain('blocker')

  const [{ id }] = await app.sql("SELECT id FROM graphile_worker.add_job('jobs.release', '{}')")
  await expect
    .poll(() => app.sql('SELECT FROM graphile_worker.jobs WHERE id = $1', [id]), {
      timeout: 20_000,
    })
    .toEqual([])

  worker.child.kill('SIGTERM')
  expect(await worker.exited).toEqual([0, null])
})
