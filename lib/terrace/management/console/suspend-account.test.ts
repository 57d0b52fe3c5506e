import { beforeAll, expect, onTestFinished, test } from 'vitest'
import { fromNow, HOUR } from '@/lib/terrace/foundation/core/time'
import { hashToken } from '@/lib/terrace/foundation/core/tokens'
import { control, controlPool, withControl } from '@/lib/terrace/foundation/db/control'
import { deleteAccount } from '@/lib/terrace/identity/account-settings/delete-account'
import { createKey, keepKey } from '@/lib/terrace/identity/api-keys/manage-keys'
import { refreshTokens } from '@/lib/terrace/identity/app-tokens/app-tokens'
import {
  findPasswordLink,
  requestPasswordReset,
  resetPassword,
} from '@/lib/terrace/identity/auth/reset-password'
import { requestSignInCode, signInWithCode } from '@/lib/terrace/identity/auth/sign-in-with-code'
import { signInWithPassword } from '@/lib/terrace/identity/auth/sign-in-with-password'
import { enableTotp, offerTotp, passSecondFactor } from '@/lib/terrace/identity/auth/totp'
import {
  acceptInvitation,
  verifyInvitation,
} from '@/lib/terrace/identity/invitations/accept-invitation'
import { mintInvitationLink } from '@/lib/terrace/identity/invitations/invitation-link'
import { consentingMember } from '@/lib/terrace/identity/oauth/consent'
import { createHandOff, redeemHandOff } from '@/lib/terrace/identity/sessions/hand-off'
import { createSession, findSession, ROOT } from '@/lib/terrace/identity/sessions/sessions'
import { serviceOf } from '@/lib/terrace/identity/sso/connection'
import { connectOidc, setSignInRules } from '@/lib/terrace/identity/sso/manage-sso'
import { operatorOf, systemOperator } from '@/lib/terrace/kernel/access/operators'
import { finishSignUp } from '@/lib/terrace/management/sign-up/finish-sign-up'
import { startSignUp, verifySignUp } from '@/lib/terrace/management/sign-up/start-sign-up'
import { credentials, giveRole, holdAll, makeTree, working } from '@/tests/support/credentials'
import { unique } from '@/tests/support/database'
import {
  callerOf,
  codesOf,
  makeAccount,
  makeMember,
  newBrowser,
  newEmail,
  operate,
  PASSWORD,
  valueOf,
} from '@/tests/support/factories'
import { startOidc } from '@/tests/support/identity/oidc'
import { makeSsoCompany } from '@/tests/support/identity/sso'
import { setUpInstallation } from '@/tests/support/installation'
import { totp } from '@/tests/support/totp'
import { addOperator, searchAccounts } from './accounts'
import { beginSupport } from './support'
import { liftSuspension, suspendAccount } from './suspend-account'

Object.assign(process.env, { APP_URL: 'http://localhost', OUTBOUND_ALLOW: '127.0.0.1/32' })
const app = setUpInstallation({ worker: true })
let tree
beforeAll(async () => void (tree = await makeTree()))

const SUSPENDED = ['account.suspended']
const suspend = ({ email }) => operate(suspendAccount, { email, reason: 'Spam' })
const signIn = (browser, { email }, password = PASSWORD) =>
  browser.run(signInWithPassword, { email, password })
const mailedCode = async (email) => ({ code: (await app.mail.next(email)).code })
const mailedToken = async (email) => (await app.mail.next(email)).link.split('/').at(-1)

test('a suspension ends all that an account holds or has under way, and lifting it revives none', async () => {
  const { account, memberId } = await makeMember(tree.tenant, 'admin')
  const { email } = account
  const held = await holdAll(await callerOf(tree.tenant, account))
  const below = await holdAll(await callerOf(tree.sub, account))
  const others = await holdAll(tree.owner)
  const [browser, asking] = [newBrowser(), newBrowser()]
  await signIn(browser, account)
  const target = { tenantId: tree.tenant.id, host: 'host' }
  const token = await createHandOff(browser.session, target, hashToken('nonce'))
  await asking.run(requestSignInCode, { email })
  const code = await mailedCode(email)
  await asking.run(requestPasswordReset, { email })
  const link = await mailedToken(email)

  await suspend(account)
  const { data } = await operate(searchAccounts, { kind: 'suspended' })
  expect(data).toMatchObject([{ email, suspensionReason: 'Spam' }])
  await operate(liftSuspension, { email })

  expect(await working([...held, ...below])).not.toContain(true)
  expect(await working(others)).not.toContain(false)
  expect(await findSession(browser.sessionToken, ROOT)).toBeUndefined()
  expect(await refreshTokens(tree.tenant, held[1].tokens.refresh_token)).toBeUndefined()
  expect(await redeemHandOff({ token, nonce: 'nonce' }, target, browser)).toBeUndefined()
  expect(codesOf(await asking.run(signInWithCode, code))).toEqual(['code.expired'])
  expect(await findPasswordLink(link)).toBeUndefined()
  const consent = { tenantId: tree.tenant.id, sessionId: held[0].id }
  expect(codesOf(await consentingMember(consent))).toEqual(['oauth.expired'])

  valueOf(await signIn(browser, account))
  const back = await callerOf(tree.tenant, account)
  expect(back.memberId).toBe(memberId)
  valueOf(await keepKey(back, { id: held[2].id }))
  expect(await held[2].works()).toBe(true)
  const where = { action: { startsWith: 'operator.' }, details: { path: ['email'], equals: email } }
  expect(await control().auditEvent.findMany({ where, orderBy: { id: 'asc' } })).toMatchObject([
    { action: 'operator.suspendedAccount', details: { reason: 'Spam' } },
    { action: 'operator.liftedSuspension' },
  ])
})

const waysIn = {
  'a password': signIn,
  async 'an emailed code'(browser, { email }) {
    valueOf(await browser.run(requestSignInCode, { email }))
    return browser.run(signInWithCode, await mailedCode(email))
  },
  async 'a password reset'(browser, { email }) {
    valueOf(await browser.run(requestPasswordReset, { email }))
    return browser.run(resetPassword, { token: await mailedToken(email), password: unique('new') })
  },
  async 'signing up'(browser, { email }) {
    const workspace = { plan: 'free', workspaceName: 'Second try', slug: unique('again') }
    valueOf(await browser.run(startSignUp, { ...workspace, name: 'A', email, password: PASSWORD }))
    const verified = await browser.run(verifySignUp, await mailedCode(email))
    return verified.ok ? browser.run(finishSignUp) : verified
  },
  async 'an invitation'(browser, { email }) {
    const { id } = await credentials.invitation(tree.owner, email)
    await app.mail.next(email)
    const token = (await mintInvitationLink(control(), id, { mailed: false })).split('/').at(-1)
    valueOf(await browser.run(acceptInvitation, { token, name: 'A', password: PASSWORD }))
    return browser.run(verifyInvitation, await mailedCode(email))
  },
}

test.each(Object.keys(waysIn))('%s ends in the message, and changes nothing', async (way) => {
  const [account, browser] = [await makeAccount(), newBrowser()]
  await suspend(account)
  const stored = () =>
    control().account.findUnique({
      where: { id: account.id },
      include: { members: true, sessions: true },
    })
  const before = await stored()
  expect(codesOf(await waysIn[way](browser, account))).toEqual(SUSPENDED)
  expect(await stored()).toEqual(before)
  expect(await control().tenant.count({ where: { name: 'Second try' } })).toBe(0)
})

test('a wrong password, or a password without its second factor, does not learn of it', async () => {
  const [account, browser] = [await makeAccount(), newBrowser()]
  await signIn(browser, account)
  const { secret } = await offerTotp(browser.session)
  valueOf(await browser.run(enableTotp, { code: totp(secret) }))
  await suspend(account)

  expect(codesOf(await signIn(browser, account, 'wrong'))).toEqual(['signIn.wrong'])
  valueOf(await signIn(browser, account))
  expect(codesOf(await browser.run(passSecondFactor, { code: totp(secret, 1) }))).toEqual(SUSPENDED)
  expect(browser.session).toBeUndefined()
})

test('a workspace’s own provider signs in neither a linked member nor one at that address', async () => {
  const company = await makeSsoCompany()
  const provider = await startOidc({ redirectUri: serviceOf(company.tenant.id).acsUrl })
  onTestFinished(provider.close)
  valueOf(await connectOidc(company.owner, provider))
  await company.tryOut(provider)
  valueOf(await setSignInRules(company.owner, { defaultRole: 'member' }))
  const [linked, listed] = [
    await makeAccount(company.at('ada')),
    await makeAccount(company.at('bo')),
  ]
  await giveRole(company.tenant, linked, 'member')
  const enterAll = async () => {
    const codes = []
    for (const local of ['ada', 'bo', 'cy'])
      codes.push(codesOf(await company.enter(provider, local)))
    return codes
  }
  expect(await enterAll()).toEqual([[], [], []])

  for (const account of [linked, listed]) await suspend(account)
  const where = { tenantId: company.tenant.id }
  expect(await control().session.findMany({ where, include: { member: true } })).toMatchObject([
    { member: { email: company.at('cy') } },
  ])
  expect(await enterAll()).toEqual([SUSPENDED, SUSPENDED, []])
})

const isWaiting = async () =>
  (
    await controlPool().query(
      "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'",
    )
  ).rowCount

test('a suspension waits for a sign-in that has passed its check, and ends it', async () => {
  const account = await makeAccount()
  let suspending
  const token = await withControl(async (db) => {
    const made = await createSession(db, newBrowser(), account, 'passkey')
    suspending = suspend(account)
    await expect.poll(isWaiting).toBe(1)
    return made
  })
  await suspending
  expect(await findSession(token, ROOT)).toBeUndefined()
})

test('a sign-in waits for a suspension under way, and is refused', async () => {
  const account = await makeAccount()
  const data = { accountId: account.id, method: 'password', expiresAt: fromNow(HOUR) }
  const { id } = await control().session.create({ data: { ...data, tokenHash: unique('hash') } })
  // Holding a session keeps the suspension from finishing.
  const racing = await withControl(async (db) => {
    await db.session.update({ where: { id }, data })
    const suspending = suspend(account)
    await expect.poll(isWaiting).toBe(1)
    const signingIn = signIn(newBrowser(), account)
    await expect.poll(isWaiting).toBe(2)
    return [signingIn, suspending]
  })
  expect(codesOf((await Promise.all(racing))[0])).toEqual(SUSPENDED)
})

test('a request that was let in just before makes no key, and cannot delete the account', async () => {
  const [admin, browser] = [await makeMember(tree.tenant, 'admin'), newBrowser()]
  await signIn(browser, admin.account)
  await suspend(admin.account)
  expect(codesOf(await createKey(admin, { name: 'Late', role: 'admin' }))).toEqual(SUSPENDED)
  expect(codesOf(await deleteAccount(browser, { email: admin.account.email }))).toEqual(SUSPENDED)
})

test('an operator suspends neither themselves nor one who holds more, and support access ends', async () => {
  const account = await makeAccount()
  const input = { email: account.email, reason: 'Left the company' }
  await operate(addOperator, input)
  const operator = await operatorOf(account)
  valueOf(await beginSupport(operator, { slug: tree.tenant.slug, reason: 'Ticket' }))
  const lesser = { ...systemOperator(), permissions: new Set(['operator.manage']) }

  expect(codesOf(await suspendAccount(operator, input))).toEqual(['operator.isYou'])
  expect(codesOf(await suspendAccount(lesser, input))).toEqual(['member.outranksYou'])
  await suspend(account)
  expect(codesOf(await liftSuspension(lesser, input))).toEqual(['member.outranksYou'])
  expect(await control().supportGrant.count()).toBe(0)
})

test('a missing reason, an unknown address and a repeat are each named', async () => {
  const { email } = await makeAccount()
  const run = async (operation, input) => codesOf(await operation(systemOperator(), input))
  expect(await run(suspendAccount, { email, reason: ' ' })).toEqual(['input.required'])
  expect(await run(liftSuspension, { email: newEmail() })).toEqual(['operator.noAccount'])
  expect(await run(liftSuspension, { email })).toEqual(['operator.notSuspended'])
  await suspend({ email })
  expect(await run(suspendAccount, { email, reason: 'B' })).toEqual(['operator.alreadySuspended'])
})
