import { readdirSync, readFileSync } from 'node:fs'
import { defineConfig } from 'vitest/config'
import { importResolver } from './scripts/imports/project.ts'
import { shortRunFlags } from './scripts/node-flags.ts'

// Loading the packages takes longer than most files' tests, so files share a process, and
// tests/support/set-up.ts gives each a clean start. Vitest never forgets a mock that has no
// factory, so a file with one needs a process of its own.
const automock = /vi\.mock\([^,]+?(\)$|, \{)/m
const mocking = ['cli', 'lib', 'tests']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => `${folder}/${path}`))
  .filter((path) => path.endsWith('.test.ts') && automock.test(readFileSync(path, 'utf8')))

const resolveImport = importResolver()

/** Vite's own reading of the paths leaves out the tests, as tsconfig.json does. */
const tsconfigPaths = {
  name: 'tsconfig-paths',
  enforce: 'pre',
  resolveId: (name, importer) => (name.startsWith('@/') ? resolveImport(name, importer) : null),
}

export default defineConfig({
  plugins: [tsconfigPaths],
  test: {
    setupFiles: ['tests/support/set-up.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000 } },
    maxWorkers: 3,
    execArgv: shortRunFlags,
    reporters: ['dot', ['json', { outputFile: '.terrace/reports/vitest.json' }]],
    projects: [
      {
        extends: true,
        test: {
          name: 'shared',
          include: ['{cli,lib,tests}/**/*.test.ts'],
          exclude: mocking,
          isolate: false,
        },
      },
      { extends: true, test: { name: 'alone', include: mocking } },
    ],
  },
})
