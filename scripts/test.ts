// npm test [-- unit|browser [arguments for that runner]]
import { mkdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { exitOnError } from '@/lib/terrace/foundation/core/exit-on-error'
import { onInterrupt } from '@/lib/terrace/foundation/core/on-interrupt'
import { buildApp } from './build-app'
import { findBrowser } from './local/browser'
import { openEmbeddedServer } from './local/embedded-server'
import { stateFolder } from './local/secrets'
import { type Outcome, readPlaywright, readVitest } from './test-reports'
import { forgetEnvironment, runTool, type Tool } from './tools'

const [only, ...args] = process.argv.slice(2)
const reports = join(stateFolder, 'reports')
const total: Outcome = { passed: 0, skipped: 0, failures: [] }

const settings = [
  // It would visit each of the hundreds of databases that tests leave, once a minute.
  'autovacuum=off',
  // Tests open thousands of connections, and the default hashes each password 4,096 times.
  'scram_iterations=16',
  // These servers never recover from a crash, so they log as little as they can.
  ...['wal_level=minimal', 'max_wal_senders=0', 'full_page_writes=off'],
]

/** A runner that fails with no failed test, or leaves no report, still counts as one failure. */
async function runSuite<Report>(
  tool: Tool,
  toolArgs: string[],
  read: (report: Report) => Outcome,
): Promise<void> {
  const succeeded = await runTool(tool, [...toolArgs, ...args])
  try {
    const report = JSON.parse(readFileSync(join(reports, `${tool}.json`), 'utf8')) as Report
    const { passed, skipped, failures } = read(report)
    total.passed += passed
    total.skipped += skipped
    total.failures.push(...failures)
    if (!succeeded && failures.length === 0) total.failures.push(`${tool}, outside any test`)
  } catch {
    total.failures.push(`${tool}, which left no report`)
  }
}

async function runBrowserTests(): Promise<void> {
  Object.assign(process.env, await findBrowser())
  if (process.env.TEST_SKIP_BUILD || (await buildApp({ standalone: true, forTests: true })))
    await runSuite('playwright', ['test'], readPlaywright)
  else total.failures.push('the build')
}

await exitOnError(async () => {
  if (only && only !== 'unit' && only !== 'browser') throw new Error('Expected unit or browser')
  forgetEnvironment()
  rmSync(reports, { recursive: true, force: true })
  mkdirSync(reports, { recursive: true })

  const server = await openEmbeddedServer('test', { disposable: true, settings })
  const far = await openEmbeddedServer('test-far', { disposable: true, settings })
  const release = (): Promise<unknown> => Promise.all([server.release(), far.release()])
  onInterrupt(() => void release().finally(() => process.exit(1)))
  process.env.TEST_OWNER_URL = server.ownerUrl
  process.env.TEST_SUPERUSER_URL = server.superuserUrl
  process.env.TEST_FAR_URL = far.ownerUrl
  try {
    if (only !== 'browser') await runSuite('vitest', ['run'], readVitest)
    if (only !== 'unit') await runBrowserTests()
  } finally {
    await release()
  }

  const { passed, skipped, failures } = total
  // Once more, since later output may have pushed them off the screen or out of a log.
  for (const failure of failures) console.log(`\nFailed: ${failure}`)
  if (skipped > 0) console.log(`\n${skipped} skipped`)
  console.log(`\n${passed} passed, ${failures.length} failed`)
  process.exitCode = failures.length > 0 ? 1 : 0
})
