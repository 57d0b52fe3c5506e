import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest'
import { attempt, badTokens, failure, withClaims } from '@/tests/support/identity/attempts'
import { personFor } from '@/tests/support/identity/people'
import { startSocial } from '@/tests/support/identity/social'
import { PERSONAL_ACCOUNTS } from '@/tests/support/identity/social-dialects'
import { socialProvider, socialProviders } from './social'

const providerFor = (key) => socialProvider(key, 'http://localhost/sign-in/callback')
const refused = (pattern) => failure('refused', expect.stringMatching(pattern))
let social

async function signIn(key, email) {
  const provider = providerFor(key)
  return provider.finish(await attempt(provider, social, email))
}

beforeAll(async () => void (social = await startSocial()))
afterAll(() => social.close())
beforeEach(() => {
  social.alterToken = social.keyIssuer = undefined
  const variables = { APP_URL: 'http://localhost', OUTBOUND_ALLOW: '127.0.0.1/32', ...social.env }
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value)
  return () => vi.unstubAllEnvs()
})

test('a provider appears when its keys are set', () => {
  const offered = () => socialProviders().map(({ id }) => id)
  expect(offered()).toEqual(['google', 'github', 'microsoft'])
  vi.stubEnv('SIGN_IN_GITHUB', '')
  expect(offered()).toEqual(['google', 'microsoft'])
  expect(providerFor('github')).toBeUndefined()
  expect(providerFor('constructor')).toBeUndefined()
})

// Links that are already stored hold these.
const ada = personFor('ada.lovelace@acme.test')
describe.each([
  ['google', String(ada.number)],
  ['github', String(ada.number)],
  ['microsoft', `${personFor('directory@acme.test').guid}:${ada.guid}`],
])('%s', (key, subject) => {
  test('signs a person in under a stable id', async () => {
    expect((await signIn(key, 'Ada.Lovelace@acme.test')).value).toEqual({
      subject,
      email: 'ada.lovelace@acme.test',
      isVouched: true,
      name: 'Ada Lovelace',
    })
  })

  test('does not vouch for an unverified address', async () => {
    const { value } = await signIn(key, 'unverified@acme.test')
    expect(value).toMatchObject({ email: 'unverified@acme.test', isVouched: false })
  })

  test('refuses a used code, and the code of another request', async () => {
    const provider = providerFor(key)
    const [mine, { answer }] = [await attempt(provider, social), await attempt(provider, social)]
    expect(await provider.finish({ ...mine, answer })).toEqual(refused(/another request/))
    answer.set('state', mine.state)
    const badCode = refused(/invalid_grant|bad_verification_code/)
    expect(await provider.finish({ ...mine, answer })).toEqual(badCode)
    expect((await provider.finish(mine)).ok).toBe(true)
    expect(await provider.finish(mine)).toEqual(badCode)
  })

  test('names a wrong secret as the reason', async () => {
    vi.stubEnv(`SIGN_IN_${key.toUpperCase()}`, `${key}-client:wrong`)
    expect(await signIn(key)).toEqual(refused(/invalid_client|incorrect_client_credentials/))
  })

  test('goes through the address guard', async () => {
    vi.stubEnv('OUTBOUND_ALLOW', '')
    expect(await signIn(key)).toEqual(failure('unreachable', expect.stringMatching(/not a public/)))
  })
})

describe.each(['google', 'microsoft'])('%s', (key) => {
  test.each(badTokens)('refuses an ID token that is %s', async (_, alter, reason) => {
    social.alterToken = alter
    expect(await signIn(key)).toEqual(refused(reason))
  })
})

test.each([
  ['google', 'ada@gmail.com', {}, true],
  ['google', 'ada@gmail.com', { email_verified: false }, false],
  ['google', 'ada@notgmail.com', { hd: undefined }, false],
  ['google', 'ada@acme.test', { hd: 'other.test' }, false],
  ['google', 'ada@acme.test', { email_verified: undefined }, false],
  ['google', 'ada@acme.test', { email: undefined, hd: undefined }, false],
  ['microsoft', 'ada@outlook.com', {}, true],
  ['microsoft', 'ada@outlook.com', { xms_edov: '0' }, false],
  ['microsoft', 'ada@acme.test', { xms_edov: '1' }, true],
  ['microsoft', 'ada@acme.test', { xms_edov: undefined, email_verified: true }, false],
  ['microsoft', 'ada@acme.test', { xms_edov: undefined, email: 'ada@outlook.com' }, false],
  ['microsoft', 'ada@acme.test', { email: undefined }, false],
])('at %s, %s with %o is vouched for: %s', async (key, email, claims, isVouched) => {
  social.alterToken = withClaims(claims)
  expect((await signIn(key, email)).value).toMatchObject({ isVouched })
})

test("a directory's token cannot pass for a personal account's", async () => {
  social.alterToken = withClaims({ tid: PERSONAL_ACCOUNTS })
  expect(await signIn('microsoft')).toEqual(refused(/another issuer/))
})

test("a key that Microsoft binds to one directory cannot sign for another's", async () => {
  social.keyIssuer = `${social.env.SIGN_IN_STAND_IN}/microsoft/${PERSONAL_ACCOUNTS}/v2.0`
  expect((await signIn('microsoft', 'ada@outlook.com')).ok).toBe(true)
  expect(await signIn('microsoft', 'ada@acme.test')).toEqual(refused(/another issuer/))
})
