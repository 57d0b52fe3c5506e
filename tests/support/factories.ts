import { randomInt, randomUUID } from 'node:crypto'
import { withControl } from '@/lib/terrace/foundation/db/control'
import { verifyAccount } from '@/lib/terrace/identity/accounts/accounts'
import { hashPassword } from '@/lib/terrace/identity/auth/passwords'
import { addMember } from '@/lib/terrace/identity/members/add-member'
import { noteIfFromAbove } from '@/lib/terrace/identity/members/from-above'
import { memberCaller } from '@/lib/terrace/identity/members/memberships'
import { rootSession } from '@/lib/terrace/identity/sessions/sessions'
import { accountActor } from '@/lib/terrace/kernel/access/caller'
import { systemOperator } from '@/lib/terrace/kernel/access/operators'
import { readRoles } from '@/lib/terrace/kernel/access/roles'
import { createTenant } from '@/lib/terrace/management/provisioning/create-tenant'
import { tenantById } from '@/lib/terrace/tenancy/tenants/directory'
import { findTenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { unique } from './database'

export const PASSWORD = 'correct horse battery'

export const newEmail = () => `${unique('person')}@example.com`

export function valueOf(result) {
  if (!result.ok) throw new Error(`Expected success: ${JSON.stringify(result.problems)}`)
  return result.value
}

export const codesOf = (result) => (result.ok ? [] : result.problems.map(({ code }) => code))

let passwordHash

export async function makeAccount(email = newEmail()) {
  const profile = {
    name: 'Test Person',
    passwordHash: await (passwordHash ??= hashPassword(PASSWORD)),
  }
  return withControl((db) => verifyAccount(db, email, profile))
}

export function tenantWanted(overrides = {}) {
  const founder = (db) => verifyAccount(db, newEmail())
  return { slug: unique('test'), name: 'Test Company', plan: 'pro', founder, ...overrides }
}

export async function callerOf(tenant, account) {
  const current = await tenantById(tenant.id)
  const stranger = { tenant, actor: accountActor(account), permissions: new Set() }
  const caller = (await memberCaller(current, account)) ?? stranger
  await noteIfFromAbove(caller)
  return { ...caller, account, ip: '192.0.2.1' }
}

/** A new tenant, as its owner. Its isolation level is the plan's, unless set-up.ts names one. */
export async function makeOwner(overrides = {}) {
  const account = await makeAccount()
  const isolation = process.env.TEST_ISOLATION
  const wanted = tenantWanted({ founder: () => account, isolation, ...overrides })
  return callerOf(valueOf(await createTenant(wanted)), account)
}

export async function makeMember(tenant, ...roles) {
  const account = await makeAccount()
  await withControl(async (db) => {
    const found = await readRoles(db, {
      key: { in: roles },
      OR: [{ tenantId: null }, { tenantId: tenant.id }],
    })
    await addMember(db, tenant, account, found)
  })
  return callerOf(tenant, account)
}

/** The member as a caller in a browser, whose session reaches sub-tenants too. */
export function signedIn(member, session = {}) {
  const usual = { id: randomUUID(), parentId: null, memberId: null, hasSecondFactor: false }
  return {
    ...member,
    session: { ...usual, account: member.account, createdAt: new Date(), ...session },
  }
}

export const operate = async (operation, input?) =>
  valueOf(await operation(systemOperator(), input))

/** As the control plane has it now. */
export const fresh = ({ id }) => findTenant({ id })

/** A visitor from an address of its own, who keeps the cookies that each step hands out. */
export function newBrowser() {
  const browser = {
    ip: `10.${randomInt(256)}.${randomInt(256)}.${randomInt(256)}`,
    userAgent: 'Test',
    async run(operation, input?) {
      Object.assign(browser, await rootSession(browser.sessionToken))
      const result = await operation({ ...browser }, input)
      browser.sessionToken = result.value?.sessionToken ?? browser.sessionToken
      browser.attemptToken = result.value?.attemptToken ?? browser.attemptToken
      Object.assign(browser, await rootSession(browser.sessionToken))
      return result
    },
  }
  return browser
}
