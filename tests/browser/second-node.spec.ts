import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { startApp } from '@/tests/support/app'
import { expect, signUp, test } from './fixtures'

const node = process.env.TEST_SECOND_NODE

test('the production server and the command line work on a second version of Node', async ({
  page,
}) => {
  test.skip(!node, 'TEST_SECOND_NODE is not set')
  const app = await startApp({}, undefined, node)
  try {
    const { slug } = await signUp(page, app)
    const list = ['scripts/launch.js', 'terrace', 'tenant', 'list', '--json']
    const { stdout } = await promisify(execFile)(node, list, {
      env: { ...process.env, ...app.env },
    })
    expect(stdout).toContain(slug)
  } finally {
    await app.stop()
  }
  expect(app.server.child.exitCode).toBe(0)
})
