import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { bundleInPlace } from '@/scripts/local/bundle-in-place'
import { stateFolder } from '@/scripts/local/secrets'

mkdirSync(stateFolder, { recursive: true })
const folder = mkdtempSync(join(stateFolder, 'bundle-in-place-'))
afterAll(() => rmSync(folder, { recursive: true }))

async function run(source) {
  const [entry, outfile] = [join(folder, 'entry.ts'), join(folder, 'out/index.js')]
  writeFileSync(entry, source)
  expect(await bundleInPlace(entry, outfile)).toBe(true)
  return execFileSync(process.execPath, [outfile], { encoding: 'utf8' }).trim()
}

test('a path into a package may lack its extension', async () => {
  expect(await run(`import { after } from 'next/server'\nconsole.log(typeof after)`)).toBe(
    'function',
  )
})

test('a module finds a file beside its source', async () => {
  writeFileSync(join(folder, 'rows.csv'), 'a,b')
  const source = `import { readFileSync as read } from 'node:fs'
    console.log(read(import.meta.dirname + '/rows.csv') + ' ' + read(new URL('rows.csv', import.meta.url)))`
  expect(await run(source)).toBe('a,b a,b')
})
