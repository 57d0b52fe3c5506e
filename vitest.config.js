import { defineConfig } from 'vitest/config'

// Loading the packages takes longer than most files' tests, so files share a process, and
// tests/support/set-up.ts gives each a clean start. One that mocks a module needs its own.
const mocking = ['lib/tenancy/resolve', 'tests/access/walk', 'tests/fleet/any-model'].map(
  (name) => `${name}.test.ts`,
)

export default defineConfig({
  resolve: { alias: { '@': import.meta.dirname } },
  test: {
    setupFiles: ['tests/support/set-up.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 3,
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
