import { fork } from 'node:child_process'
import { once } from 'node:events'
import { rmSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import pg from 'pg'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { bundleInPlace } from '@/scripts/local/bundle-in-place'
import { stateFolder } from '@/scripts/local/secrets'
import { createDatabase } from '@/tests/support/database'

const folder = join(stateFolder, 'dev-worker-test')
const next = createServer((_, response) => response.end())

beforeAll(async () => {
  await bundleInPlace('scripts/dev-worker.ts', join(folder, 'index.js'))
  await once(next.listen(0, '127.0.0.1'), 'listening')
})
afterAll(() => {
  next.close()
  rmSync(folder, { recursive: true })
})

async function startWorker(variables) {
  const env = {
    PORT: next.address().port,
    DATABASE_URL: await createDatabase(),
    AUTH_SECRET: 'a-secret-for-tests-and-for-nothing-else',
    ...variables,
  }
  const child = fork(join(folder, 'index.js'), { env, execArgv: [], silent: true })
  const worker = { url: env.DATABASE_URL, closed: once(child, 'close'), output: '', messages: [] }
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text) => (worker.output += text))
  child.on('message', (message) => worker.messages.push(message))
  onTestFinished(() => {
    child.kill()
    return worker.closed
  })
  return worker
}

test('it migrates, adds the demo, prints its password and then runs jobs', async () => {
  const worker = await startWorker()
  await expect.poll(() => worker.output).toMatch(/Password: demo-/)
  expect(worker.messages).toEqual(['migrated'])

  const client = new pg.Client(worker.url)
  await client.connect()
  onTestFinished(() => client.end())
  const { rows } = await client.query(
    `SELECT id FROM graphile_worker.add_job('housekeeping', '{"payload": null}')`,
  )
  const waiting = () => client.query('SELECT FROM graphile_worker.jobs WHERE id = $1', [rows[0].id])
  await expect.poll(async () => (await waiting()).rowCount).toBe(0)
})

test('a wrong setting is named, and the server is never told to begin', async () => {
  const worker = await startWorker({ WORKER: 'maybe' })
  expect(await worker.closed).toEqual([1, null])
  expect(worker.output).toMatch(/WORKER/)
  expect(worker.messages).toEqual([])
})
