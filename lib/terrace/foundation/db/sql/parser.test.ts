import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'

test('parsing fits a small container, on the newer Node too', () => {
  const program = `
    const { parseScript } = await import('./lib/terrace/foundation/db/sql/parser.ts')
    for (let n = 0; n < 100; n++) parseScript('CREATE TABLE notes (id uuid PRIMARY KEY)')
    process.stdout.write(String(process.resourceUsage().maxRSS / 1024))`
  // The first flag has V8 optimise at once, where it would otherwise do so in the background.
  const args = ['--wasm-sync-tier-up', '--import', 'tsx', '--input-type=module', '--eval', program]
  const megabytes = Number(execFileSync(process.env.TEST_SECOND_NODE ?? process.execPath, args))
  expect(megabytes).toBeLessThan(400)
})
