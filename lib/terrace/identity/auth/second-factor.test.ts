import { expect, onTestFinished } from 'vitest'
import { fromNow, MINUTE } from '@/lib/terrace/foundation/core/time'
import { withControl } from '@/lib/terrace/foundation/db/control'
import {
  changePassword,
  confirmEmailChange,
  getSecurity,
  requestEmailChange,
} from '@/lib/terrace/identity/account-settings/security'
import { addMember } from '@/lib/terrace/identity/members/add-member'
import { accountActor } from '@/lib/terrace/kernel/access/caller'
import { systemOperator } from '@/lib/terrace/kernel/access/operators'
import { resetSecondFactor } from '@/lib/terrace/management/console/accounts'
import { tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import {
  codesOf,
  makeAccount,
  makeOwner,
  newBrowser,
  newEmail,
  operate,
  PASSWORD,
  valueOf,
} from '@/tests/support/factories'
import { startSocial } from '@/tests/support/identity/social'
import { setUpInstallation } from '@/tests/support/installation'
import { test } from '@/tests/support/stripe/provider-fixture'
import { totp } from '@/tests/support/totp'
import { requestPasswordReset, resetPassword } from './reset-password'
import { requestSignInCode, signInWithCode } from './sign-in-with-code'
import { signInWithPassword } from './sign-in-with-password'
import { finishSocialSignIn, startSocialSignIn } from './social-sign-in'
import { disableTotp, enableTotp, offerTotp, passSecondFactor } from './totp'

const installation = setUpInstallation({ worker: true })

async function signedIn(account) {
  const browser = newBrowser()
  valueOf(await browser.run(signInWithPassword, { email: account.email, password: PASSWORD }))
  return browser
}

async function withTotp() {
  const account = await makeAccount()
  const browser = await signedIn(account)
  const { secret } = await offerTotp(browser.session)
  const recovery = valueOf(await browser.run(enableTotp, { code: totp(secret) }))
  await installation.mail.next(account.email)
  return { account, browser, secret, recovery }
}

const routes = {
  password: (browser, { email }) => browser.run(signInWithPassword, { email, password: PASSWORD }),
  async code(browser, { email }) {
    await browser.run(requestSignInCode, { email })
    return browser.run(signInWithCode, await installation.mail.next(email))
  },
}

test.each(Object.keys(routes))(
  'the second factor is asked for on the way in by %s',
  async (route) => {
    const { account, secret } = await withTotp()
    const browser = newBrowser()
    valueOf(await routes[route](browser, account))
    expect(browser.session).toBeUndefined()
    expect(codesOf(await browser.run(passSecondFactor, { code: totp(secret, 5) }))).toEqual([
      'code.notFromApp',
    ])
    valueOf(await browser.run(passSecondFactor, { code: totp(secret, 1) }))
    expect(browser.session).toMatchObject({ account: { id: account.id }, hasSecondFactor: true })
  },
)

test('a reset link changes nothing without the second factor', async () => {
  const { account, secret, browser } = await withTotp()
  const other = newBrowser()
  await other.run(requestPasswordReset, account)
  const input = {
    token: (await installation.mail.next(account.email)).link.split('/').at(-1),
    password: 'another password',
  }
  expect(codesOf(await other.run(resetPassword, input))).toEqual(['code.notFromApp'])
  valueOf(await browser.run(getSecurity))
  valueOf(await other.run(resetPassword, { ...input, code: totp(secret, 1) }))
  expect(other.session.hasSecondFactor).toBe(true)
})

test('an operator turns off a lost app, but not their own, and its owner is told', async () => {
  const { account, browser } = await withTotp()
  const self = { ...systemOperator(), actor: accountActor(account) }
  expect(codesOf(await resetSecondFactor(self, account))).toEqual(['operator.isYou'])

  await operate(resetSecondFactor, account)
  expect(codesOf(await browser.run(getSecurity))).toEqual(['signedOut'])
  expect((await installation.mail.next(account.email)).text).toContain('support team turned off')
  const security = valueOf(await (await signedIn(account)).run(getSecurity))
  expect(security).toMatchObject({ hasTotp: false, recoveryCodes: 0 })
  expect(codesOf(await resetSecondFactor(systemOperator(), account))).toEqual([
    'operator.noSecondFactor',
  ])
})

test('someone whom a workspace has listed signs in by code, with no account before', async () => {
  const [{ tenant }, email, browser] = [await makeOwner(), newEmail(), newBrowser()]
  await withControl((db) => addMember(db, tenant, { id: null, email, name: 'Listed' }, []))
  expect(valueOf(await routes.code(browser, { email })).to).toBe(tenantUrl(tenant, '/'))
})

test('a code and a recovery code each work once, and guessing is limited', async () => {
  const { account, secret, recovery } = await withTotp()
  const enter = async (code) =>
    codesOf(await (await signedIn(account)).run(passSecondFactor, { code }))[0]
  for (const code of [totp(secret, 1), recovery[0].toUpperCase()])
    expect([await enter(code), await enter(code)]).toEqual([undefined, 'code.notFromApp'])

  const guesser = await signedIn(account)
  for (let n = 0; n < 8; n++) await guesser.run(passSecondFactor, { code: 'wrong' })
  expect(await enter(recovery[1])).toBe('rateLimited')
})

test('sensitive steps need a recent sign-in, and a new address needs its code', async () => {
  const [account, email] = [await makeAccount(), newEmail()]
  const [browser, other] = [await signedIn(account), await signedIn(account)]
  valueOf(await browser.run(requestEmailChange, { email }))
  expect(browser.session.account.email).toBe(account.email)
  valueOf(await browser.run(confirmEmailChange, await installation.mail.next(email)))
  expect(browser.session.account.email).toBe(email)
  expect((await installation.mail.next(account.email)).text).toContain('email address was changed')

  valueOf(await browser.run(changePassword, { password: 'another password' }))
  expect(codesOf(await other.run(getSecurity))).toEqual(['signedOut'])
  await withControl((db) => db.session.updateMany({ data: { createdAt: fromNow(-11 * MINUTE) } }))
  expect(codesOf(await browser.run(changePassword, { password: PASSWORD }))).toEqual([
    'signIn.notFresh',
  ])
})

test.each(['google', 'github', 'microsoft'])(
  '%s leads to an account only if it vouches, or was linked while signed in',
  async (key) => {
    const social = await startSocial()
    onTestFinished(social.close)
    Object.assign(process.env, social.env, {
      APP_URL: 'http://localhost',
      OUTBOUND_ALLOW: '127.0.0.1/32',
    })
    const through = (browser, email, { link = false, nonce = 'mine' } = {}) =>
      browser.run(async (visitor) => {
        const url = valueOf(await startSocialSignIn(visitor, key, { nonce: 'mine', link }))
        return finishSocialSignIn(visitor, key, { nonce, answer: await social.signIn(url, email) })
      })

    const [vouched, doubtful, browser] = [
      await makeAccount(),
      await makeAccount(`unverified-${key}@example.com`),
      newBrowser(),
    ]
    expect(codesOf(await through(browser, vouched.email, { nonce: 'another browser’s' }))).toEqual([
      'signIn.flowExpired',
    ])
    expect(codesOf(await through(browser, doubtful.email))).toEqual(['signIn.notVouched'])
    valueOf(await through(browser, vouched.email))
    expect(browser.session.account.id).toBe(vouched.id)

    valueOf(await through(await signedIn(doubtful), doubtful.email, { link: true }))
    valueOf(await through(browser, doubtful.email))
    expect(browser.session.account.id).toBe(doubtful.id)
  },
)

test('a browser is offered one key until it is turned on, and no other browser gets it', async () => {
  const account = await makeAccount()
  const browser = await signedIn(account)
  const offered = async ({ session }) => (await offerTotp(session)).secret
  const secret = await offered(browser)
  expect(await offered(browser)).toBe(secret)
  expect(await offered(await signedIn(account))).not.toBe(secret)

  valueOf(await routes.password(browser, account))
  expect(await offered(browser)).toBe(secret)
  valueOf(await browser.run(enableTotp, { code: totp(secret) }))
  valueOf(await browser.run(disableTotp))
  const next = await offered(browser)
  expect(next).not.toBe(secret)

  valueOf(await routes.password(browser, await makeAccount()))
  expect(await offered(browser)).not.toBe(next)
})

test('a key on offer outlasts neither half an hour unseen nor a new password', async () => {
  const account = await makeAccount()
  const browser = await signedIn(account)
  const { secret: seen } = await offerTotp(browser.session)
  await withControl((db) =>
    db.session.update({
      where: { id: browser.session.id },
      data: { totpOfferedAt: fromNow(-31 * MINUTE) },
    }),
  )
  valueOf(await routes.password(browser, account))
  expect(codesOf(await browser.run(enableTotp, { code: totp(seen) }))).toEqual(['code.notFromApp'])

  const { secret } = await offerTotp(browser.session)
  valueOf(await browser.run(changePassword, { password: 'another password' }))
  expect((await offerTotp(browser.session)).secret).not.toBe(secret)
})
