import { defineConfig } from '@playwright/test'

// `npm test` builds the app, starts PostgreSQL and finds a browser before it comes here.
const { TEST_BROWSER, TEST_BROWSER_LIBRARIES, CI } = process.env

export default defineConfig({
  testDir: 'tests/browser',
  timeout: 120_000,
  expect: { timeout: 25_000 },
  workers: 2,
  forbidOnly: Boolean(CI),
  reporter: [['list'], ['json', { outputFile: '.terrace/reports/playwright.json' }]],
  use: {
    actionTimeout: 30_000,
    screenshot: 'only-on-failure',
    launchOptions: {
      executablePath: TEST_BROWSER,
      args: [
        '--host-resolver-rules=MAP *.test 127.0.0.1',
        // Fewer processes, which on two cores saves a sixth of the browser's time.
        ...[
          '--disable-site-isolation-trials',
          '--disable-gpu',
          '--disable-software-rasterizer',
          '--in-process-gpu',
        ],
      ],
      env: {
        ...process.env,
        // In any other character set, Chromium drops the name of a download that is not ASCII.
        LC_ALL: 'C.UTF-8',
        ...(TEST_BROWSER_LIBRARIES && { LD_LIBRARY_PATH: TEST_BROWSER_LIBRARIES }),
      },
    },
  },
})
