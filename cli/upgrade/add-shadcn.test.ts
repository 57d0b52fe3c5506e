import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { isAdopters } from '@/cli/new/ownership'
import { makeApp, setUpFolders } from '@/tests/upgrade/apps'

const newFolder = setUpFolders()
const paths = ['components.json', 'app/shadcn.css', 'lib/utils.ts']
const next = Object.fromEntries(paths.map((path) => [path, readFileSync(path, 'utf8')]))

function upgraded(own = {}) {
  const app = makeApp(newFolder(), {}, { edits: own })
  expect(app.upgrade({ ...next, 'lib/new.ts': '' }).conflicts).toEqual([])
  return app
}

test("`shadcn add` writes to no file of the platform's", () => {
  const { aliases, tailwind } = JSON.parse(next['components.json'])
  const { utils, ...folders } = aliases
  expect([tailwind.css, `${utils.slice(2)}.ts`].map(isAdopters)).toEqual([true, true])
  for (const folder of Object.values(folders)) expect(folder).toMatch(/^@\/components\/shadcn/)
})

test('an upgrade brings its files once, and then leaves them to the adopter', () => {
  const app = upgraded({
    'app/page.tsx': '<p className="text-muted placeholder:text-muted" />',
    'app/globals.css': '@theme { --color-muted: var(--muted); } :root { --muted: #666; }',
  })
  expect(paths.map(app.read)).toEqual(Object.values(next))
  app.commit({ 'components.json': null, 'app/shadcn.css': 'mine' })
  app.upgrade({ ...next, 'lib/new.ts': 'later' })
  expect(paths.map(app.read)).toEqual([null, 'mine', next['lib/utils.ts']])
})

test('an app with its own components.json gets only the stylesheet, which globals.css imports', () => {
  const app = upgraded({ 'components.json': '{}' })
  expect(paths.map(app.read)).toEqual(['{}', next['app/shadcn.css'], null])
})

test.each([
  ['export const cn = () => ""', '@/lib/utils', 'export const cn = () => ""'],
  ['export const sum = () => 0', '@/components/shadcn/lib/utils', next['lib/utils.ts']],
])('a lib/utils.ts with %j is kept, and cn comes from %s', (own, alias, text) => {
  const app = upgraded({ 'lib/utils.ts': own })
  expect(app.read('lib/utils.ts')).toBe(own)
  expect(JSON.parse(app.read('components.json')).aliases.utils).toBe(alias)
  expect(app.read(`${alias.slice(2)}.ts`)).toBe(text)
})

test.each(['"hover:bg-muted/50"', '"stroke-muted"', '"var(--muted)"'])(
  'a page that uses %s keeps its grey',
  (use) => {
    const theme = upgraded({ 'app/page.tsx': use }).read('app/shadcn.css')
    expect(theme).toContain('--muted: var(--muted-ink)')
  },
)
