import fs from 'node:fs'
import { expect, test } from 'vitest'
import { lines, makeApp, setUpFolders } from '@/tests/upgrade/apps'

const newFolder = setUpFolders()
const code = (first = 'first', last = 'last') => lines(first, 'two', 'three', 'four', 'five', last)
const page = 'app/t/[tenant]/(terrace)/a page.tsx'

test("the platform's files are added, changed and removed, and the adopter's left alone", () => {
  const sample = 'prisma/tenant/migrations/20261224100000_plain_invoicing/migration.sql'
  const app = makeApp(newFolder(), { [page]: 'old', 'lib/old/gone.ts': 'x', 'config/a.ts': 'old' })
  const next = {
    [page]: 'new',
    'run.sh': 'y',
    'config/a.ts': 'new',
    'config/b.ts': '',
    [sample]: '',
  }

  const preview = app.upgrade(next, { dryRun: true })
  expect(app.git('status', '--porcelain')).toBe('')
  const done = { added: ['run.sh'], updated: [page], removed: ['lib/old/gone.ts'], failed: false }
  expect([preview, app.upgrade(next)]).toMatchObject([done, done])
  expect([page, 'config/a.ts', 'lib'].map(app.read)).toEqual(['new', 'old', null])
  expect(fs.statSync(app.at('run.sh')).mode & 0o100).toBe(0o100)

  app.commit()
  expect(app.upgrade(next).text).toMatch(/is up to date/)
  expect(app.git('status', '--porcelain')).toBe('')
})

test('an edit is kept through two releases, and follows its file when that moves', () => {
  const app = makeApp(newFolder(), { 'lib/a.ts': code() })
  app.commit({ 'lib/a.ts': code('mine'), 'lib/mine/b.ts': "import { a } from '@/lib/a'\n" })
  expect(app.upgrade({ 'lib/a.ts': code('first', 'v2') }).merged).toEqual(['lib/a.ts'])
  app.commit()

  expect(app.upgrade({ 'lib/terrace/b.ts': code('first', 'v3') })).toMatchObject({
    moved: [{ from: 'lib/a.ts', to: 'lib/terrace/b.ts' }],
    brokenImports: [{ path: 'lib/mine/b.ts', import: '@/lib/a', movedTo: '@/lib/terrace/b' }],
    conflicts: [],
  })
  expect(['lib/a.ts', 'lib/terrace/b.ts'].map(app.read)).toEqual([null, code('mine', 'v3')])
})

const bytes = (last) => Buffer.from([0, 255, last])
const marked = expect.stringMatching(/^<{7} yours\nmine\n[^]*={7}\nnew\n[^]*>{7} terrace\n/)

test.each([
  ['the same line', code(), code('mine'), code('new'), marked],
  ['a new file of the same name', null, code('mine'), code('new'), marked],
  ['an edited file that is removed', code(), code('mine'), null, code('mine')],
  ['a binary file', bytes(0), bytes(1), bytes(2), String(bytes(1))],
])('%s is a conflict, and the edit is kept', (_name, old, mine, next, result) => {
  const app = makeApp(newFolder(), { [page]: old })
  app.commit({ [page]: mine })
  expect(app.upgrade({ [page]: next })).toMatchObject({ conflicts: [{ path: page }], failed: true })
  expect(app.read(page)).toEqual(result)
})

test('an edit whose original is in no history is marked, unless the release left the file as it was', () => {
  const old = { 'a.ts': code('lost'), 'b.ts': code('lost') }
  const app = makeApp(newFolder(), old, { edits: { 'a.ts': code('mine'), 'b.ts': code('mine') } })
  const { conflicts } = app.upgrade({ ...old, 'a.ts': code('new') })
  expect(conflicts).toEqual([{ path: 'a.ts', reason: expect.stringMatching(/No history/) }])
  expect(['a.ts', 'b.ts'].map(app.read)).toEqual([marked, code('mine')])
})

test('what was deleted stays deleted, with its folder, unless the platform imports it', () => {
  const old = { 'docs/a.md': 'a', 'lib/a.ts': 'a', 'lib/b.ts': 'b' }
  const app = makeApp(newFolder(), old)
  app.commit({ docs: null, 'lib/b.ts': null })
  const next = { ...old, 'docs/a.md': 'new', 'docs/b.md': 'b', 'lib/a.ts': "import './b'" }
  expect(app.upgrade(next)).toMatchObject({
    deleted: ['docs/a.md', 'docs/b.md'],
    restored: ['lib/b.ts'],
  })
  expect(['docs', 'lib/b.ts'].map(app.read)).toEqual([null, 'b'])
})

test('a migration that the app has is never changed, and a new one arrives', () => {
  const at = (name, file = 'migration') => `prisma/tenant/migrations/${name}/${file}.sql`
  const app = makeApp(newFolder(), { [at(1)]: 'old' })
  app.commit({ [at(3)]: 'mine' })
  expect(app.upgrade({ [at(1)]: 'new', [at(1, 'data')]: '', [at(2)]: 'new' })).toMatchObject({
    added: [at(2)],
    updated: [],
    migrations: ['prisma/tenant/migrations/2'],
  })
})

test("a relation on a platform model is kept, beside the platform's new field", () => {
  const model = (...fields) => ({
    'a.prisma': lines('model File {', ...fields, '', '  @@map("files")', '}'),
  })
  const app = makeApp(newFolder(), model('  id Int'))
  app.commit(model('  id     Int', '  photos Photo[]'))
  expect(app.upgrade(model('  id   Int', '  size Int')).conflicts).toEqual([])
  expect(app.read('a.prisma')).toBe(
    model('  id   Int', '  size Int', '  photos Photo[]')['a.prisma'],
  )
})

test("a route of the adopter's is not doubled by a new one in the platform's group", () => {
  const app = makeApp(newFolder(), {})
  app.commit({ 'app/(site)/terms/page.tsx': 'mine' })
  const { conflicts } = app.upgrade({ 'app/(site)/(terrace)/terms/page.tsx': 'new' })
  expect(conflicts).toMatchObject([{ path: 'app/(site)/(terrace)/terms/page.tsx' }])
  expect(app.read('app/(site)/terms/page.tsx')).toBe('mine')
})
