// npm test [-- unit|browser [arguments for that runner]]
import { mkdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { exitOnError } from '@/lib/terrace/foundation/core/exit-on-error'
import { onInterrupt } from '@/lib/terrace/foundation/core/on-interrupt'
import { buildApp } from './build-app'
import { findBrowser } from './local/browser'
import { openEmbeddedServer } from './local/embedded-server'
import { stateFolder } from './local/secrets'
import { forgetEnvironment, runTool, type Tool } from './tools'

type Counts = { passed: number; failed: number; skipped: number }

const [only, ...args] = process.argv.slice(2)
const reports = join(stateFolder, 'reports')
const total: Counts = { passed: 0, failed: 0, skipped: 0 }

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
  count: (report: Report) => Counts,
): Promise<void> {
  const succeeded = await runTool(tool, [...toolArgs, ...args])
  try {
    const counts = count(JSON.parse(readFileSync(join(reports, `${tool}.json`), 'utf8')) as Report)
    total.passed += counts.passed
    total.skipped += counts.skipped
    total.failed += Math.max(counts.failed, succeeded ? 0 : 1)
  } catch {
    total.failed += 1
  }
}

function runUnitTests(): Promise<void> {
  type Report = Record<`num${'Passed' | 'Failed' | 'Pending'}Tests`, number>
  return runSuite('vitest', ['run'], (report: Report) => ({
    passed: report.numPassedTests,
    failed: report.numFailedTests,
    skipped: report.numPendingTests,
  }))
}

async function runBrowserTests(): Promise<void> {
  Object.assign(process.env, await findBrowser())
  if (!process.env.TEST_SKIP_BUILD && !(await buildApp({ standalone: true, forTests: true }))) {
    total.failed += 1
    return
  }
  type Report = { stats: Record<'expected' | 'unexpected' | 'flaky' | 'skipped', number> }
  return runSuite('playwright', ['test'], ({ stats }: Report) => ({
    passed: stats.expected,
    failed: stats.unexpected + stats.flaky,
    skipped: stats.skipped,
  }))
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
    if (only !== 'browser') await runUnitTests()
    if (only !== 'unit') await runBrowserTests()
  } finally {
    await release()
  }

  if (total.skipped > 0) console.log(`\n${total.skipped} skipped`)
  console.log(`\n${total.passed} passed, ${total.failed} failed`)
  process.exitCode = total.failed > 0 ? 1 : 0
})
