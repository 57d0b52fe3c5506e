// What the JSON reports of Vitest and Playwright say, in one form.
import { relative } from 'node:path'

export type Outcome = { passed: number; skipped: number; failures: string[] }

type VitestReport = {
  numPassedTests: number
  numPendingTests: number
  testResults: {
    name: string
    status: string
    /** Of a failure to load the file, or in one of its hooks. */
    message: string
    assertionResults: { fullName: string; status: string; failureMessages: string[] }[]
  }[]
}

type Suite = {
  suites?: Suite[]
  specs?: { file: string; title: string; tests: { status: string }[] }[]
}

const firstLines = (error = ''): string => error.split('\n', 3).join('\n').slice(0, 500)

export function readVitest(report: VitestReport): Outcome {
  const failures = report.testResults.flatMap(({ name, status, message, assertionResults }) => {
    const file = relative('.', name)
    const failed = assertionResults
      .filter((test) => test.status === 'failed')
      .map((test) => `${file} › ${test.fullName}\n${firstLines(test.failureMessages[0])}`)
    return status === 'failed' && failed.length === 0 ? `${file}\n${firstLines(message)}` : failed
  })
  return { passed: report.numPassedTests, skipped: report.numPendingTests, failures }
}

const failuresIn = ({ suites = [], specs = [] }: Suite): string[] => [
  ...specs.flatMap(({ file, title, tests }) =>
    tests
      .filter(({ status }) => status === 'unexpected' || status === 'flaky')
      .map(() => `${file} › ${title}`),
  ),
  ...suites.flatMap(failuresIn),
]

export function readPlaywright(
  report: Suite & { stats: { expected: number; skipped: number } },
): Outcome {
  const { expected, skipped } = report.stats
  return { passed: expected, skipped, failures: failuresIn(report) }
}
