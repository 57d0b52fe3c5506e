import { SignJWT } from 'jose'
import { expect, onTestFinished, vi } from 'vitest'
import { hashToken } from '@/lib/terrace/foundation/core/tokens'
import { test } from '@/tests/support/stripe/provider-fixture'
import { apiKey, jwtClaim } from './by-credential'
import { customDomain, hostMap, hostTemplate, subdomain } from './by-host'
import { basePath, fallback, header, ipRange, queryParameter, tenantCookie } from './by-request'

const key = new TextEncoder().encode('k'.repeat(32))
const jwt = async (expires, signer = key) => ({
  authorization: `Bearer ${await new SignJWT({ org: 'acme' }).setProtectedHeader({ alg: 'HS256' }).setExpirationTime(expires).sign(signer)}`,
})
const map = hostMap({ 'Shop.example.com': 'acme', 'shop.example.com:8443': 'other' })
const ranges = ipRange({
  '192.0.2.0/24': 'wide',
  '192.0.2.8/30': 'narrow',
  '2001:db8::/32': 'six',
})
const claim = jwtClaim({ claim: 'org', key })

test.each(
  [
    [subdomain(), 'ACME.example.test', {}, 'acme'],
    [subdomain(), 'example.test', {}, undefined],
    [subdomain(), 'acme.notexample.test', {}, undefined],
    [customDomain(), 'bücher.example.com', {}, 'xn--bcher-kva.example.com'],
    [customDomain(), 'acme.example.test', {}, undefined],
    [hostTemplate('{tenant}.?.example.com'), 'acme.eu.example.com', {}, 'acme'],
    [hostTemplate('{tenant}.?.example.com'), 'acme.example.com', {}, undefined],
    [hostTemplate('*.{tenant}.example.com'), 'a.b.acme.example.com', {}, 'acme'],
    [hostTemplate('*.{tenant}.example.com'), 'acme.example.com', {}, 'acme'],
    [hostTemplate('app-{tenant}.*'), 'app-acme.example.com', {}, 'acme'],
    [hostTemplate('{tenant}.example.com'), 'acme.exampleXcom', {}, undefined],
    [map, 'shop.example.com', {}, 'acme'],
    [map, 'shop.example.com:8443', {}, 'other'],
    [basePath(), 'example.test/acme/settings', {}, 'acme'],
    [basePath(), 'example.test/favicon.ico', {}, undefined],
    [basePath(), 'shop.example.com/settings', {}, undefined],
    [header(), 'example.test', { 'X-Tenant': 'acme' }, 'acme'],
    [queryParameter(), 'example.test/?tenant=acme', {}, 'acme'],
    [tenantCookie(), 'example.test', { cookie: 'nottenant=x; tenant=acme' }, 'acme'],
    [claim, 'example.test', await jwt('1h'), 'acme'],
    [claim, 'example.test', await jwt('-1h'), undefined],
    [
      claim,
      'example.test',
      await jwt(
        '1h',
        key.map((byte) => byte + 1),
      ),
      undefined,
    ],
    [claim, 'example.test', { authorization: 'Bearer a.b.c' }, undefined],
    [apiKey(), 'example.test', { authorization: 'Bearer trk_abc' }, hashToken('trk_abc')],
    [apiKey(), 'example.test', { authorization: 'Bearer other' }, undefined],
    [ranges, 'example.test', { ip: '192.0.2.9' }, 'narrow'],
    [ranges, 'example.test', { ip: '::ffff:192.0.2.1' }, 'wide'],
    [ranges, 'example.test', { ip: '2001:db8::1' }, 'six'],
    [ranges, 'example.test', { ip: '198.51.100.1' }, undefined],
    [fallback('acme'), 'example.com', {}, 'acme'],
  ].map(([strategy, ...rest]) => [strategy.name, ...rest, strategy]),
)('%s reads %s with %j as %s', async (_name, url, headers, value, { find }) => {
  const found = await find({
    url: new URL(`https://${url}`),
    headers: new Headers(headers),
    ip: headers.ip,
  })
  expect(found?.value).toBe(value)
})

test('the query names no tenant in production', () => {
  vi.stubEnv('NODE_ENV', 'production')
  onTestFinished(() => void vi.unstubAllEnvs())
  expect(
    queryParameter().find({
      url: new URL('https://example.test/?tenant=acme'),
      headers: new Headers(),
    }),
  ).toBeUndefined()
})

test.each([
  'example.com',
  '{tenant}.{tenant}.com',
  '*.{tenant}.*',
  'a*.{tenant}.com',
  '{tenant}..com',
  '{tenant}.com:80',
])('the template %s is refused', (template) => {
  expect(() => hostTemplate(template)).toThrow(template)
})
