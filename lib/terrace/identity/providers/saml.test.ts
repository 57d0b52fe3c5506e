import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest'
import { attempt, failure } from '@/tests/support/identity/attempts'
import { newCertifiedKey } from '@/tests/support/identity/keys'
import { readRequest, startSaml } from '@/tests/support/identity/saml'
import { SAML } from '@/tests/support/identity/saml-response'
import { samlProvider, serviceMetadata } from './saml'
import { parseXml, select } from './xml'

const service = { entityId: 'http://localhost/saml/acme', acsUrl: 'http://localhost/acs?a=1&b=2' }
const refused = (pattern) => failure('refused', expect.stringMatching(pattern))
const otherKey = newCertifiedKey()
let saml, provider

const signIn = async (changes, email) =>
  provider.finish(await attempt(provider, saml, email, changes))

beforeAll(async () => {
  saml = await startSaml()
  provider = samlProvider(saml.settings, service)
})
afterAll(() => saml.close())
beforeEach(() => {
  vi.stubEnv('APP_URL', 'http://localhost')
  return () => vi.unstubAllEnvs()
})

const ASSERTION = /<saml:Assertion .*<\/saml:Assertion>/s
const SIGNATURE = /<ds:Signature.*<\/ds:Signature>/s
const tamper = (xml) => xml.replaceAll('ada.lovelace@', 'boss@')
const forge = (xml) => tamper(xml).replace(SIGNATURE, '').replace('ID="_', 'ID="_forged')
const wrap = (arrange) => ({ afterSigning: (xml) => xml.replace(ASSERTION, arrange) })
const without = (pattern) => ({ beforeSigning: (xml) => xml.replace(pattern, '') })

describe.each([[['Assertion']], [['Response']], [['Assertion', 'Response']]])(
  'with a signed %j',
  (signed) => {
    test('a person signs in', async () => {
      expect((await signIn({ signed })).value).toEqual({
        subject: 'ada.lovelace@acme.test',
        email: 'ada.lovelace@acme.test',
        isVouched: true,
        name: 'Ada Lovelace',
      })
    })

    const bare = { destination: null, inResponseTo: null }
    test.each([
      ['tampered with', { afterSigning: tamper }, /not signed/],
      ['signed by another key', { key: otherKey }, /not signed/],
      ['expired', { from: -20, until: -10 }, /expired/],
      ['past its conditions', { from: -20, until: -10, confirmUntil: 5 }, /expired/],
      ['past its confirmation', { confirmUntil: -10 }, /expired/],
      ['good for ever', { confirmUntil: null }, /expired|not a valid/],
      ['not valid yet', { from: 10, until: 20 }, /not valid yet/],
      ['for another audience', { audience: 'http://localhost/saml/globex' }, /audience/],
      ['for any audience', without(/<saml:AudienceR.*AudienceRestriction>/), /audience/],
      ['for another recipient', { recipient: 'https://other.test', envelope: bare }, /another URL/],
      [
        'for another destination',
        { envelope: { destination: 'https://other.test' } },
        /another URL/,
      ],
      ['for another request', { inResponseTo: '_other', envelope: bare }, /another request/],
      ['for no request', { inResponseTo: null }, /another request/],
      ['unconfirmed', without(/<saml:SubjectConfirmation .*SubjectConfirmation>/s), /request/],
      ['not about a sign-in', without(/<saml:AuthnStatement.*AuthnStatement>/s), /signed in/],
      ['preceded by a forgery', wrap((real) => forge(real) + real), /not signed/],
      ['followed by a forgery', wrap((real) => real + forge(real)), /not signed/],
      [
        'hidden beside a forgery',
        wrap((real) => `<samlp:Extensions>${real}</samlp:Extensions>${forge(real)}`),
        /not signed/,
      ],
      [
        'wrapped in a forgery that bears its signature',
        wrap((real) =>
          tamper(real).replace(/<\/saml:Assertion>$/, `<saml:Advice>${real}</saml:Advice>$&`),
        ),
        /not signed/,
      ],
    ])('an assertion that is %s is refused', async (_, changes, reason) => {
      expect(await signIn({ signed, ...changes })).toEqual(refused(reason))
    })

    test('another issuer is refused, whatever the envelope says', async () => {
      for (const envelope of [{}, { issuer: saml.settings.entityId }])
        expect(await signIn({ signed, issuer: 'other', envelope })).toEqual(refused(/issuer/))
    })
  },
)

test('an unsigned answer is refused', async () => {
  expect(await signIn({ signed: [] })).toEqual(refused(/not signed/))
})

test('a signed response wrapped in a forged one is refused', async () => {
  const afterSigning = (real) =>
    forge(real).replace('<samlp:Status>', `<samlp:Extensions>${real}</samlp:Extensions>$&`)
  expect(await signIn({ signed: ['Response'], afterSigning })).toEqual(refused(/not signed/))
})

test('an answer cannot be replayed to another request by rewriting its envelope', async () => {
  const mine = await attempt(provider, saml)
  const envelope = { inResponseTo: mine.checks.requestId }
  const { answer } = await attempt(provider, saml, undefined, { envelope })
  expect(await provider.finish({ ...mine, answer })).toEqual(refused(/another request/))
  answer.set('RelayState', mine.state)
  expect(await provider.finish({ ...mine, answer })).toEqual(refused(/another request/))
})

test('a comment, which no signature covers, cannot cut an address short', async () => {
  const afterSigning = (xml) => xml.replaceAll('@acme.test', '@acme.test<!---->')
  const email = 'boss@acme.test.other.test'
  expect((await signIn({ afterSigning }, email)).value).toMatchObject({ subject: email, email })
})

test('any of the certificates may sign, and clocks may differ by a minute', async () => {
  const certificates = [otherKey.certificate, ...saml.settings.certificates]
  const both = samlProvider({ ...saml.settings, certificates }, service)
  for (const changes of [{ from: 1 }, { key: otherKey }])
    expect((await both.finish(await attempt(both, saml, undefined, changes))).ok).toBe(true)
})

test.each([
  ['empty', () => ''],
  ['cut short', (xml) => xml.slice(0, -20)],
  ['given a DOCTYPE', (xml) => `<!DOCTYPE r [<!ENTITY a "b">]>${xml}`],
  ['too long', (xml) => xml + ' '.repeat(300_000)],
  ['too deep', (xml) => xml.replace('<samlp:Status>', `${'<a>'.repeat(40)}${'</a>'.repeat(40)}$&`)],
])('an answer that is %s is refused', async (_, afterSigning) => {
  expect(await signIn({ afterSigning })).toEqual(refused(/not a valid|too large/))
})

test.each([
  ['AuthnFailed', failure('cancelled')],
  ['RequestDenied', failure('refused', 'RequestDenied')],
])('the status %s comes back as a value', async (status, expected) => {
  const codes = `Responder"><samlp:StatusCode Value="${SAML}:status:${status}"/></samlp:StatusCode>`
  expect(await signIn({ beforeSigning: (xml) => xml.replace('Success"/>', codes) })).toEqual(
    expected,
  )
})

const CLAIMS = 'http://schemas.xmlsoap.org/ws/2005/05/identity/claims'
const ada = { subject: 'id', email: 'ada@acme.test', isVouched: true, name: 'Ada King' }
test.each([
  ['Okta', { attributes: { email: 'Ada@acme.test', firstName: 'Ada', lastName: 'King' } }, ada],
  [
    'Google',
    { attributes: { 'Primary email': 'ada@acme.test', first_name: 'Ada', last_name: 'King' } },
    ada,
  ],
  [
    'Entra',
    {
      attributes: {
        [`${CLAIMS}/name`]: 'upn@acme.test',
        [`${CLAIMS}/emailaddress`]: 'ada@acme.test',
        'http://schemas.microsoft.com/identity/claims/displayname': 'Ada King',
      },
    },
    ada,
  ],
  [
    'a NameID alone',
    { nameId: ada.email, attributes: {} },
    { subject: ada.email, email: ada.email, isVouched: true },
  ],
  ['an id alone', { attributes: {} }, { subject: 'id', isVouched: false }],
  [
    'a transient id',
    { nameIdFormat: `${SAML}:nameid-format:transient`, attributes: { mail: ada.email } },
    { subject: ada.email, email: ada.email, isVouched: true },
  ],
])('a person is read from %s', async (_, changes, expected) => {
  expect((await signIn({ nameId: 'id', ...changes })).value).toEqual(expected)
})

test('a fresh sign-in can be asked for', async () => {
  const { url } = (await provider.start({ state: 's', forceLogin: true })).value
  expect(readRequest(url)).toMatchObject({ ForceAuthn: 'true', Issuer: service.entityId })
})

test('broken settings are a failure and not a crash', async () => {
  const broken = (changes) => samlProvider({ ...saml.settings, ...changes }, service)
  const request = await attempt(provider, saml)
  expect((await broken({ signInUrl: 'javascript:void 0' }).start(request)).ok).toBe(false)
  expect((await broken({ certificates: [] }).finish(request)).ok).toBe(false)
  expect((await broken({ certificates: ['?'] }).finish(request)).ok).toBe(false)
})

test("the service's metadata says where to post", () => {
  const root = parseXml(serviceMetadata(service))
  const [consumer] = select(root, 'md:SPSSODescriptor', 'md:AssertionConsumerService')
  expect(root.attributes.entityID).toBe(service.entityId)
  expect(consumer.attributes.Location).toBe(service.acsUrl)
})
