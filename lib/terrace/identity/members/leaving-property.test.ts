import fc from 'fast-check'
import { expect, test } from 'vitest'
import { scimClient } from '@/app/(terrace)/scim/test-support'
import { control } from '@/lib/terrace/foundation/db/control'
import { acceptInvitation } from '@/lib/terrace/identity/invitations/accept-invitation'
import { takenEmails } from '@/lib/terrace/identity/invitations/issue-invitations'
import { systemCaller } from '@/lib/terrace/kernel/access/caller'
import { unique } from '@/tests/support/database'
import {
  changeEmail,
  credentials,
  enterBySso,
  makeTree,
  waysOut,
} from '@/tests/support/credentials'
import { callerOf, makeAccount, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { makeKey } from '@/tests/support/rest'
import { leaveWorkspace, removeMember, updateMember } from './manage-members'
import { ownPublicId } from './member'
import { compareStaffList } from './staff-list'

setUpInstallation()

const [PEOPLE, EMAILS] = [2, 4]

// Each step acts on one person in one tenant. Whatever the product refuses is simply not done.

const joining = {
  async invite({ tree, tenant, email, links }) {
    if ((await takenEmails(control(), tenant, [email])).length > 0) return
    const link = await credentials.invitation(await callerOf(tenant, tree.owner.account), email)
    links.push({ ...link, isBelow: tenant === tree.sub })
  },
  async 'open every link'({ account, links }) {
    for (const { token } of links) await acceptInvitation({ session: { account } }, { token })
  },
  async 'accept an invitation'(step) {
    await joining.invite({ ...step, email: step.account.email })
    await joining['open every link'](step)
  },
  async 'be created by SCIM'({ tenant, email }) {
    await scimClient(tenant, await makeKey(systemCaller(tenant), 'owner'))('POST', '/Users', {
      userName: email,
    })
  },
  'be on a staff list': ({ tenant, account: { email } }) =>
    compareStaffList(systemCaller(tenant), {
      file: Buffer.from(email),
      role: 'admin',
      chosen: email,
    }),
  'come by SSO': ({ tenant, account }) =>
    enterBySso(tenant, { subject: account.id, email: account.email }),
  async 'change address in the directory first'({ tenant, account, email, id }) {
    if (!id || (await control().account.count({ where: { email } }))) return
    const scim = scimClient(tenant, await makeKey(systemCaller(tenant), 'owner'))
    if ((await scim('PUT', `/Users/${id}`, { userName: email })).status === 200)
      await changeEmail(account, email)
  },
  async 'change address at the provider first'({ tenant, account, email }) {
    if (await control().account.count({ where: { email } })) return
    if ((await enterBySso(tenant, { subject: account.id, email })).ok)
      await changeEmail(account, email)
  },
  async 'change address'({ account, email }) {
    if (!(await control().account.count({ where: { email } }))) await changeEmail(account, email)
  },
}

const leaving = {
  ...Object.fromEntries(
    Object.entries(waysOut).map(([name, way]) => [
      name,
      ({ tree, tenant, id }) => way(tree, tenant, id),
    ]),
  ),
  leave: async ({ tenant, account }) =>
    valueOf(await leaveWorkspace(await callerOf(tenant, account))),
  async 'removed, with a key kept'({ tree, tenant, id, held }) {
    const kept = held.find((each) => each.key && each.through === id && !each.hasEnded)
    valueOf(
      await removeMember(await callerOf(tenant, tree.owner.account), { id, keepKeys: kept?.id }),
    )
    if (kept) held.splice(held.indexOf(kept), 1, { key: kept.key, works: kept.works })
  },
}

/** The id of the account's own membership there. */
const memberIn = async (tenant, account) => ownPublicId(await callerOf(tenant, account))

/** Someone who has access becomes an admin in their highest membership, and takes one of everything. */
async function takeAll({ tree, tenant, account, held }) {
  for (const home of [tree.tenant, tenant]) {
    const through = await memberIn(home, account)
    if (!through) continue
    valueOf(await updateMember(systemCaller(home), { id: through, roles: ['admin'] }))
    const caller = await callerOf(tenant, account)
    for (const [kind, make] of Object.entries(credentials)) {
      // A session reads its roles at each request, so any membership here or above is enough for it.
      const homes = ['session', 'token'].includes(kind) ? [tenant, tree.tenant] : [home]
      held.push({ ...(await make(caller)), kind, account, homes, through })
    }
    return
  }
}

async function check({ tree, tenants, accounts, held }) {
  for (const each of held) {
    const memberships = await Promise.all(
      each.homes?.map((home) => memberIn(home, each.account)) ?? ['kept'],
    )
    each.hasEnded ||= !memberships.some(Boolean)
    if (each.hasEnded) expect(await each.works(), each.kind).toBe(false)
    else if (each.key) expect(await each.works()).toBe(true)
  }
  for (const tenant of tenants) {
    const where = { tenantId: tenant.id }
    const taken = (await control().member.findMany({ where })).map(({ email }) => email)
    for (const account of accounts) if (await memberIn(tenant, account)) taken.push(account.email)
    const pending = { ...where, status: 'pending', email: { in: taken } }
    expect(await control().invitation.findMany({ where: pending })).toEqual([])
  }
  expect(await memberIn(tree.tenant, tree.owner.account)).toBeDefined()
}

const steps = fc.array(
  fc.record({
    name: fc.oneof(
      { weight: 3, arbitrary: fc.constantFrom(...Object.keys(joining)) },
      { weight: 2, arbitrary: fc.constantFrom(...Object.keys(leaving)) },
    ),
    person: fc.nat(PEOPLE - 1),
    address: fc.nat(EMAILS - 1),
    isBelow: fc.boolean(),
  }),
  { minLength: 25, maxLength: 25 },
)

test('nothing outlives the membership of its holder or maker, except a key that is kept', async () => {
  const ended = new Set()
  await fc.assert(
    fc.asyncProperty(steps, async (plan) => {
      const tree = await makeTree()
      const domain = `${unique('staff')}.example.com`
      const emails = Array.from({ length: EMAILS }, (_, index) => `p${index}@${domain}`)
      const accounts = await Promise.all(emails.slice(0, PEOPLE).map((email) => makeAccount(email)))
      const world = { tree, tenants: [tree.tenant, tree.sub], accounts, held: [], links: [] }

      for (const { name, person, address, isBelow } of plan) {
        const [tenant, account] = [isBelow ? tree.sub : tree.tenant, accounts[person]]
        const id = await memberIn(tenant, account)
        const step = { ...world, tenant, account, id, email: emails[address] }
        if (name in joining) {
          if (name.startsWith('change address')) await takeAll(step)
          await joining[name](step)
        } else if (id) {
          await takeAll({ ...step, tenant: address % 2 ? tree.sub : tenant })
          await leaving[name](step)
          ended.add(name)
          // No link that they had brings them back.
          await joining['open every link']({
            account,
            links: world.links.filter((link) => link.isBelow || !isBelow),
          })
          for (const each of new Set([tenant, tree.sub]))
            expect(await memberIn(each, account)).toBeUndefined()
        }
        await check(world)
      }
    }),
    { numRuns: 15, endOnFailure: true },
  )
  expect([...ended].sort()).toEqual(Object.keys(leaving).sort())
}, 180_000)
