import fs from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { appIn, lines, makeApp, setUpFolders } from '@/tests/upgrade/apps'

const newFolder = setUpFolders()
const old = { '.gitignore': 'ignored\n', 'a.ts': 'old', 'gone.ts': 'gone' }
const next = { ...old, 'a.ts': 'new', 'gone.ts': null, 'ignored/b.ts': 'new' }

test.each([
  ['an edit', { 'a.ts': 'mine' }, /uncommitted changes: a.ts/],
  ['a new file', { 'notes/my notes.txt': 'mine' }, /uncommitted changes: notes\/my notes.txt/],
  ['an ignored file in the way', { 'ignored/b.ts': 'mine' }, /in the way of ignored\/b.ts/],
  ['an ignored file in place of a folder', { ignored: 'mine' }, /in the way of ignored\/b.ts/],
])('%s is refused, and nothing is changed', (_name, files, reason) => {
  const app = makeApp(newFolder(), old)
  app.write(files)
  expect(() => app.upgrade(next)).toThrow(reason)
  expect([...Object.keys(files), 'gone.ts'].map(app.read)).toEqual(['mine', 'gone'])
})

test('a run that was killed is finished by the next, and one that ended must be committed', () => {
  const app = makeApp(newFolder(), old)
  app.write({ 'a.ts': 'new', 'gone.ts': null })
  expect(app.upgrade(next).added).toEqual(['ignored/b.ts'])
  expect(() => app.upgrade(next)).toThrow(/has been upgraded already/)
})

test('a folder that is missing, no repository or no Terrace app is refused by name', () => {
  const app = appIn(newFolder())
  expect(() => appIn(app.at('missing')).upgrade(next)).toThrow(/There is no folder/)
  expect(() => app.upgrade(next)).toThrow(/has no package.json/)
  app.write({ 'package.json': {} })
  expect(() => app.upgrade(next)).toThrow(/not committed to a Git repository/)
  app.git('init')
  app.commit()
  expect(() => app.upgrade(next)).toThrow(/is not a Terrace app/)
  app.commit({ 'terrace.lock': '<<<<<<<' })
  expect(() => app.upgrade(next)).toThrow(/terrace.lock is damaged/)
})

test('an app is not taken back to an earlier release, known by its date or its migrations', () => {
  const on = (day) => ({ commit: 'abc', date: `2027-01-${day}T12:00:00+01:00` })
  const migration = { 'prisma/control/migrations/1/migration.sql': '' }
  const app = makeApp(newFolder(), { ...old, ...migration }, { stamp: on(20) })
  expect(() => app.upgrade({ ...next, ...migration }, { release: on(10) })).toThrow(/later release/)
  expect(() => app.upgrade(next)).toThrow(/later release/)
})

test('an app in a subfolder, checked out with CRLF, is merged and nothing else is looked at', () => {
  const top = newFolder()
  const text = (first, last) => ({ 'a.ts': lines(first, 'two', 'three', last) })
  const app = makeApp(join(top, 'apps/web'), text('one', 'four'), { top })
  app.git('config', 'core.autocrlf', 'true')
  app.commit({ 'a.ts': text('mine', 'four')['a.ts'].replaceAll('\n', '\r\n') })
  fs.writeFileSync(join(top, 'notes.txt'), 'Not committed')

  expect(app.upgrade(text('one', 'new')).conflicts).toEqual([])
  expect(app.read('a.ts')).toBe(text('mine', 'new')['a.ts'])
})
