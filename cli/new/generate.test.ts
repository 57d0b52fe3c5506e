// `generate resource` in a blank app. It is here because an app has no `new` to make one with.
import { execFile } from 'node:child_process'
import fs from 'node:fs'
import { resolve } from 'node:path'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { planResource } from '@/cli/generate/plan-resource'
import { terrace } from '@/tests/support/cli'
import { setUpInstallation } from '@/tests/support/installation'
import { appIn, setUpFolders } from '@/tests/upgrade/apps'
import { readProject, writeProject } from './project'
import { removeSample } from './remove-sample'

setUpInstallation()
const newFolder = setUpFolders()

const account = `
model Account {
  id           Int       @id @default(autoincrement())
  email        String    @unique @db.VarChar(80)
  passwordHash String?
  score        Float?
  seenAt       DateTime?
  tags         String[]
  updatedAt    DateTime  @updatedAt
}`

const references = `
import { expect, test } from 'vitest'
import { createAccount, deleteAccount } from '@/lib/accounts/accounts'
import { countCases, createCase, listCases, updateCase } from '@/lib/cases/cases'
import { product } from '@/lib/terrace/foundation/core/product'
import { removeMember } from '@/lib/terrace/identity/members/manage-members'
import { codesOf, makeMember, makeOwner, setUpInstallation } from '@/lib/terrace/testing'

setUpInstallation()

test('references hold', async () => {
  const owner = await makeOwner()
  const add = () => createAccount(owner, { email: 'a@example.com' })
  const { id } = (await add()).value
  const open = (accountId) => createCase(owner, { name: 'A', rank: 1, state: 'new', accountId })
  expect(codesOf(await add())).toEqual(['input.taken'])
  expect(codesOf(await open(id + 1))).toEqual(['input.unknownRecord'])
  expect((await open(id)).value.account).toEqual({ email: 'a@example.com' })
  expect(codesOf(await deleteAccount(owner, { id }))).toEqual(['conflict.linked'])
})

test('a search ignores accents, also in a reference, and names are in their natural order', async () => {
  const owner = await makeOwner({ isolation: 'pooled' })
  const accountId = (await createAccount(owner, { email: 'zoë@example.com' })).value.id
  for (const name of ['Zoo', 'Été 10', 'ete 9']) await createCase(owner, { name, rank: 1, state: 'new', accountId })
  const find = async (query) => (await listCases(owner, { query })).value.data.map(({ name }) => name)
  expect(await find('ETE')).toEqual(['ete 9', 'Été 10'])
  expect(await find('zo')).toEqual(['ete 9', 'Été 10', 'Zoo'])
})

test('a member field takes only a member, and keeps one who has left', async () => {
  const owner = await makeOwner({ isolation: 'pooled' })
  const assigneeId = (await makeMember(owner.tenant, 'member')).actor.memberId
  const accountId = (await createAccount(owner, { email: 'a@example.com' })).value.id
  const open = () => createCase(owner, { name: 'A', rank: 1, state: 'new', accountId, assigneeId })
  const { id } = (await open()).value
  await removeMember(owner, { id: assigneeId })
  expect(codesOf(await open())).toEqual(['input.unknownMember'])
  expect((await updateCase(owner, { id, assigneeId })).value.assignee).toMatchObject({ name: 'Test Person', isActive: false })
})

test('a meter may be in the file of an operation', async () => {
  expect((await product()).meters.cases).toBe(countCases)
})`

test('a model that exists and a new one that refers to it pass their tests', async () => {
  const project = readProject()
  removeSample(project)
  const app = appIn(newFolder())
  writeProject(project, app.folder)
  fs.symlinkSync(resolve('node_modules'), app.at('node_modules'))
  app.write({ 'prisma/tenant/mine.prisma': account, 'lib/cases/references.test.ts': references })
  const generate = async (words) =>
    (await terrace(['generate', 'resource', ...words.split(' ')], {}, app.folder)).json

  expect((await generate('Account')).warnings).toEqual([
    'passwordHash is left out of pages and routes, since it looks like a secret.',
    'tags is left out of pages and routes, since it is a list.',
  ])
  const fields =
    'name notes:longtext? rank:integer fee:decimal? urgent:boolean due:date? assignee:member?'
  expect(
    await generate(`Case ${fields} state:enum=new,done account:ref=Account parent:ref=Case?`),
  ).toMatchObject({ page: '/cases', warnings: [] })

  app.write({
    'lib/cases/cases.ts': `${app.read('lib/cases/cases.ts')}export const countCases = (db) => db.case.count()`,
    'config/meters.ts': `import { countCases } from '@/lib/cases/cases'\nexport const meters = { cases: countCases }`,
  })
  const tests = ['scripts/launch.js', 'test', 'unit', 'lib/accounts', 'lib/cases']
  const env = globalThis[Symbol.for('terrace.firstEnvironment')]
  const { stdout } = await promisify(execFile)(process.execPath, tests, { cwd: app.folder, env })
  expect(stdout).toContain('\n12 passed, 0 failed')
}, 240_000)

test.each([
  ['Customer', ['name'], /has Customer already/],
  ['Customer', [], /These files exist/],
  ['StoredFile', [], /is the platform's/],
  ['Setting', ['name'], /has that URL/],
  ['Task', [], /There is no model Task/],
  ['Task', ['owner:ref=Nobody'], /There is no model Nobody/],
  ['Task', ['parent:ref=Task'], /Make it optional/],
  ['String', ['name'], /Prisma reserves/],
  ['../Task', ['name'], /must be a name/],
])('%s %j is refused before anything is written', async (model, fields, reason) => {
  await expect(planResource(model, fields)).rejects.toThrow(reason)
})
