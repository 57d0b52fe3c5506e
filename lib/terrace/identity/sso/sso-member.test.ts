import { beforeAll, expect, test } from 'vitest'
import { DAY, fromNow } from '@/lib/terrace/foundation/core/time'
import { newToken } from '@/lib/terrace/foundation/core/tokens'
import { control } from '@/lib/terrace/foundation/db/control'
import { refreshTokens } from '@/lib/terrace/identity/app-tokens/app-tokens'
import { createAppTokens } from '@/lib/terrace/identity/app-tokens/manage-apps'
import { inviteMember } from '@/lib/terrace/identity/invitations/invite-members'
import { removeMember, resetSsoSubject } from '@/lib/terrace/identity/members/manage-members'
import { listedCaller } from '@/lib/terrace/identity/members/memberships'
import { enterBySso, makeTree, waysOut } from '@/tests/support/credentials'
import { unique } from '@/tests/support/database'
import { codesOf, newEmail, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'

setUpInstallation()
let tree
beforeAll(async () => {
  tree = await makeTree()
  const name = 'example.com'
  await control().domain.create({
    data: { tenantId: tree.tenant.id, purpose: 'email', name, provenName: name, token: '' },
  })
})

/** The member's id, or why they were refused. */
async function enter(person) {
  const result = await enterBySso(tree.tenant, person)
  return result.ok ? result.value.id : codesOf(result)[0]
}
const newPerson = () => ({ subject: unique('subject'), email: newEmail() })

test('a subject stays one member, whose email address follows it', async () => {
  const [person, email] = [newPerson(), newEmail()]
  const id = await enter(person)
  expect(await enter({ ...person, email })).toBe(id)
  expect(await control().member.findUnique({ where: { id } })).toMatchObject({ email })
  expect(await enter({ ...newPerson(), email: person.email })).toBe('sso.notMember')
})

test('another subject is not let in under a known email address, until an admin resets it', async () => {
  const person = newPerson()
  const [id, other] = [await enter(person), { ...person, subject: unique('other') }]
  expect(await enter(other)).toBe('sso.otherSubject')
  valueOf(await resetSsoSubject(tree.owner, { id }))
  expect([await enter(other), await enter(person)]).toEqual([id, 'sso.otherSubject'])
})

test.each(['the directory', 'the sign-in'])(
  "Entra's user name and email address make one member, whom it can deactivate, when %s comes first",
  async (first) => {
    const [userName, email] = [newEmail(), newEmail()]
    const person = { subject: userName, userName, email }
    const early = first === 'the sign-in' && (await enter(person))
    const emails = [{ value: email, type: 'work', primary: true }]
    const { json } = await tree.scim('POST', '/Users', { userName: userName.toUpperCase(), emails })
    expect([early || json.id, await enter(person)]).toEqual([json.id, json.id])

    await waysOut['deactivated by SCIM'](tree, tree.tenant, json.id)
    expect(await enter(person)).toBe('member.isInactive')
  },
)

test('a directory that sends only the user name also deactivates whoever signed in under it', async () => {
  const userName = newEmail()
  const person = { subject: userName, userName, email: newEmail() }
  await enter(person)
  const { json } = await tree.scim('POST', '/Users', { userName })
  await waysOut['deactivated by SCIM'](tree, tree.tenant, json.id)
  expect(await enter(person)).toBe('member.isInactive')
})

test("choosing a colleague's address as one's user name does not make one that colleague", async () => {
  const userName = newEmail()
  const boss = await control().member.create({
    data: { tenantId: tree.tenant.id, email: userName, name: 'Boss' },
  })
  const { id } = valueOf(
    await enterBySso(tree.tenant, { subject: userName, userName, email: newEmail() }),
  )
  expect(id).not.toBe(boss.id)
})

test("a directory's user name with an address that it does not know is neither that user nor a new one", async () => {
  const userName = newEmail()
  const { json } = await tree.scim('POST', '/Users', { userName, emails: [{ value: newEmail() }] })
  const person = { ...newPerson(), userName }
  expect(await enter(person)).toBe('sso.otherEmail')
  await waysOut['deactivated by SCIM'](tree, tree.tenant, json.id)
  expect(await enter(person)).toBe('member.isInactive')
})

test("someone removed at their email address does not sign in as the directory's member", async () => {
  const [userName, email] = [newEmail(), newEmail()]
  const { id } = await control().member.create({
    data: { tenantId: tree.tenant.id, email, name: 'Twin' },
  })
  await tree.scim('POST', '/Users', { userName })
  valueOf(await removeMember(tree.owner, { id }))
  expect(await enter({ subject: userName, userName, email })).toBe('sso.notMember')
})

test('someone removed does not join again, under any address, until they are invited', async () => {
  const person = newPerson()
  valueOf(await removeMember(tree.owner, { id: await enter(person) }))
  for (const changed of [{}, { email: newEmail() }, { subject: unique('other') }])
    expect(await enter({ ...person, ...changed })).toBe('sso.notMember')

  valueOf(await inviteMember(tree.owner, { email: person.email, role: 'viewer' }))
  expect(await listedCaller(tree.tenant, await enter(person))).toBeDefined()
})

test('someone whom the directory deletes and adds again signs in by their user name', async () => {
  const userName = newEmail()
  const add = async () =>
    (
      await tree.scim('POST', '/Users', {
        userName,
        emails: [{ value: `mail.${userName}`, primary: true }],
      })
    ).json.id
  await waysOut['removed by SCIM'](tree, tree.tenant, await add())
  const id = await add()
  expect(await enter({ ...newPerson(), userName, email: userName })).toBe(id)
})

test('an app that was connected in an SSO session ends when that session does', async () => {
  const { tenant } = tree
  const [memberId, expiresAt] = [await enter(newPerson()), fromNow(DAY)]
  const session = await control().session.create({
    data: {
      tenantId: tenant.id,
      host: 'host',
      memberId,
      method: 'sso',
      tokenHash: newToken(),
      expiresAt,
    },
  })
  const { id, tokens } = valueOf(
    await createAppTokens({ ...(await listedCaller(tenant, memberId)), session }),
  )
  const renewed = await refreshTokens(tenant, tokens.refresh_token)
  expect((await control().session.findUnique({ where: { id } })).expiresAt).toEqual(expiresAt)

  await control().session.update({ where: { id }, data: { expiresAt: new Date() } })
  expect(await refreshTokens(tenant, renewed.refresh_token)).toBeUndefined()
})
