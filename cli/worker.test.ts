import { expect, test } from 'vitest'
import { spawnServer } from '@/tests/support/app'
import { bundled } from '@/tests/support/bundle'
import { makeOwner } from '@/tests/support/factories'
import { startHttp } from '@/tests/support/http'
import { setUpInstallation } from '@/tests/support/installation'

const app = setUpInstallation()

const spawnWorker = (env = {}) =>
  spawnServer({ LOG_LEVEL: 'warn', ...env }, [...bundled('cli/main.ts'), 'worker'])

test('the worker goes on after it could not strike a job off, and stops on SIGTERM', async () => {
  await app.sql(`
    CREATE TABLE blocker (job bigint REFERENCES graphile_worker._private_jobs);
    INSERT INTO blocker SELECT id FROM graphile_worker.add_job('jobs.release', '{}')`)
  const worker = spawnWorker()
  await expect.poll(() => worker.log).toContain('blocker')

  const [{ id }] = await app.sql("SELECT id FROM graphile_worker.add_job('jobs.release', '{}')")
  await expect
    .poll(() => app.sql('SELECT FROM graphile_worker.jobs WHERE id = $1', [id]), {
      timeout: 20_000,
    })
    .toEqual([])

  worker.child.kill('SIGTERM')
  expect(await worker.exited).toEqual([0, null])
})

test('a job that fails is logged and traced with its tenant', async () => {
  const { tenant } = await makeOwner()
  await app.sql("SELECT graphile_worker.add_job('mail.invitation', $1)", [
    { payload: { invitationId: 'no id' }, tenantId: tenant.id },
  ])
  const traces = await startHttp()
  const worker = spawnWorker({
    OTEL_EXPORTER_OTLP_ENDPOINT: traces.url,
    OTEL_BSP_SCHEDULE_DELAY: '600000',
  })
  await expect.poll(() => worker.log).toContain('A job failed')
  worker.child.kill('SIGTERM')
  await worker.exited
  traces.close()

  const line = worker.log.split('\n').find((text) => text.includes('mail.invitation'))
  expect(JSON.parse(line)).toMatchObject({
    job: 'mail.invitation',
    tenantId: tenant.id,
    attempt: 1,
  })
  const spans = traces.requests.map(({ body }) => body).join()
  expect(spans).toContain('job mail.invitation')
  expect(spans).toContain(`{"key":"tenant.id","value":{"stringValue":"${tenant.id}"}}`)
})
