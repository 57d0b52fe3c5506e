import { describe, expect, test } from 'vitest'
import { hashToken } from '@/lib/terrace/foundation/core/tokens'
import { createHandOff, redeemHandOff } from '@/lib/terrace/identity/sessions/hand-off'
import { endSession, findSession, ROOT } from '@/lib/terrace/identity/sessions/sessions'
import { createTenantFor } from '@/lib/terrace/management/provisioning/create-tenant-for'
import {
  codesOf,
  makeAccount,
  makeOwner,
  newBrowser,
  newEmail,
  PASSWORD,
  valueOf,
} from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { findPasswordLink, requestPasswordReset, resetPassword } from './reset-password'
import { requestSignInCode, signInWithCode } from './sign-in-with-code'
import { signInWithPassword } from './sign-in-with-password'

const app = setUpInstallation({ worker: true })

async function signedIn({ email }) {
  const browser = newBrowser()
  valueOf(await browser.run(signInWithPassword, { email, password: PASSWORD }))
  return browser
}

const mailedToken = async (email) => (await app.mail.next(email)).link.split('/').at(-1)

describe('a password', () => {
  test('signs in, whatever the case of the address, and drops a foreign redirect', async () => {
    const { email } = await makeAccount()
    const form = {
      email: ` ${email.toUpperCase()} `,
      password: PASSWORD,
      next: 'https://elsewhere.test/',
    }
    expect(valueOf(await newBrowser().run(signInWithPassword, form)).to).toBe('/workspaces')
  })

  test('is refused in the same words for a wrong one and an unknown address', async () => {
    const attempt = (email) => newBrowser().run(signInWithPassword, { email, password: 'wrong' })
    const known = await attempt((await makeAccount()).email)
    expect(codesOf(known)).toEqual(['signIn.wrong'])
    expect(await attempt(newEmail())).toEqual(known)
  })

  test('can be wrong ten times, which locks out that client and not the person', async () => {
    const account = await makeAccount()
    const guesser = newBrowser()
    const guess = (password) => guesser.run(signInWithPassword, { email: account.email, password })
    const guesses = await Promise.all(Array.from({ length: 15 }, () => guess('wrong')))
    expect(guesses.flatMap(codesOf).filter((code) => code === 'signIn.wrong')).toHaveLength(10)
    expect(codesOf(await guess(PASSWORD))).toEqual(['rateLimited'])
    expect((await signedIn(account)).session.account.id).toBe(account.id)
  })

  test('can be right any number of times', async () => {
    const { email } = await makeAccount()
    const browser = newBrowser()
    for (let i = 0; i < 15; i++) {
      expect((await browser.run(signInWithPassword, { email, password: PASSWORD })).ok).toBe(true)
    }
  })
})

describe('an emailed code', () => {
  test('signs in once, and keeps a deep link', async () => {
    const { email } = await makeAccount()
    const browser = newBrowser()
    const next = 'https://acme.example.test/settings/audit?subject=role'
    valueOf(await browser.run(requestSignInCode, { email, next }))
    const { code } = await app.mail.next(email)
    expect(valueOf(await browser.run(signInWithCode, { code })).to).toBe(next)
    expect(codesOf(await browser.run(signInWithCode, { code }))).toEqual(['code.expired'])
  })

  test('seems to be sent to an unknown address too, whose mail has none', async () => {
    const [browser, email] = [newBrowser(), newEmail()]
    expect(valueOf(await browser.run(requestSignInCode, { email })).to).toBe('/sign-in/verify')
    expect((await app.mail.next(email)).code).toBeUndefined()
    expect(codesOf(await browser.run(signInWithCode, { code: '000000' }))).toEqual(['code.wrong'])
  })

  test('expires', async () => {
    const [browser, { email }] = [newBrowser(), await makeAccount()]
    await browser.run(requestSignInCode, { email })
    const { code } = await app.mail.next(email)
    await app.sql("UPDATE control.attempts SET expires_at = expires_at - interval '31 minutes'")
    expect(codesOf(await browser.run(signInWithCode, { code }))).toEqual(['code.expired'])
  })

  test('cannot be used to flood a mailbox from many clients', async () => {
    const email = newEmail()
    const results = []
    for (let i = 0; i < 11; i++) results.push(await newBrowser().run(requestSignInCode, { email }))
    expect(results.flatMap(codesOf)).toEqual(['rateLimited'])
  })
})

describe('a password link', () => {
  test('survives being opened, works once, and ends every other sign-in', async () => {
    const account = await makeAccount()
    const elsewhere = await signedIn(account)
    const browser = newBrowser()
    valueOf(await browser.run(requestPasswordReset, { email: account.email }))
    const token = await mailedToken(account.email)
    expect(await findPasswordLink(token)).toMatchObject({ isNew: false })

    valueOf(await browser.run(resetPassword, { token, password: 'another password' }))
    expect(browser.session.account.id).toBe(account.id)
    expect(await findSession(elsewhere.sessionToken, ROOT)).toBeUndefined()
    expect(
      codesOf(await browser.run(resetPassword, { token, password: 'a third password' })),
    ).toEqual(['passwordLink.expired'])
    await expect(signedIn(account)).rejects.toThrow('signIn.wrong')
  })

  test('seems to be sent to an unknown address too', async () => {
    expect((await newBrowser().run(requestPasswordReset, { email: newEmail() })).ok).toBe(true)
  })

  test('sets up the account of an owner who was named on the command line', async () => {
    const email = newEmail()
    valueOf(
      await createTenantFor({ email, mail: true }, { slug: 'named', name: 'Named', plan: 'free' }),
    )
    const browser = newBrowser()
    const form = { token: await mailedToken(email), name: 'Named Owner', password: PASSWORD }
    expect(valueOf(await browser.run(resetPassword, form)).to).toBe('https://named.example.test/')
    expect(browser.session.account.name).toBe('Named Owner')
  })
})

describe('a hand-off', () => {
  async function begin() {
    const { tenant, account } = await makeOwner()
    const browser = await signedIn(account)
    const target = { tenantId: tenant.id, host: `${tenant.slug}.example.test` }
    const token = await createHandOff(browser.session, target, hashToken('nonce'))
    const redeem = (nonce = 'nonce', at = target) => redeemHandOff({ token, nonce }, at, browser)
    return { browser, target, redeem }
  }

  test('works once, for its own nonce and host', async () => {
    const { target, redeem } = await begin()
    expect(await redeem('another nonce')).toBeUndefined()
    expect(await redeem('nonce', { ...target, host: 'other.example.test' })).toBeUndefined()
    expect((await Promise.all([redeem(), redeem(), redeem()])).filter(Boolean)).toHaveLength(1)
  })

  test('is good for a minute', async () => {
    const { redeem } = await begin()
    await app.sql("UPDATE control.hand_offs SET expires_at = expires_at - interval '61 seconds'")
    expect(await redeem()).toBeUndefined()
  })

  test('makes a sign-in that counts on no other host, and whose end is the end of its root', async () => {
    const { browser, target, redeem } = await begin()
    const token = await redeem()
    expect(await findSession(token, ROOT)).toBeUndefined()
    expect(await findSession(token, { ...target, host: 'other.example.test' })).toBeUndefined()
    expect(await findSession(browser.sessionToken, target)).toBeUndefined()

    await endSession(await findSession(token, target))
    expect(await findSession(token, target)).toBeUndefined()
    expect(await findSession(browser.sessionToken, ROOT)).toBeUndefined()
  })
})
