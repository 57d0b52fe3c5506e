import { beforeEach, expect, onTestFinished, vi } from 'vitest'
import { startHttp } from '@/tests/support/http'
import { setUpDns } from '@/tests/support/installation'
import { test } from '@/tests/support/stripe/provider-fixture'
import { guardedFetch, isAllowed, publicUrl } from './guarded-fetch'

const holder = setUpDns()
beforeEach(() => {
  vi.stubEnv('APP_URL', 'http://localhost')
  return () => vi.unstubAllEnvs()
})

test.each([
  ...['10.0.0.1', '127.0.0.1', '169.254.0.1', '100.64.0.1', '0.0.0.0', '172.16.0.1', '224.0.0.1'],
  ...[
    '::1',
    '::',
    'fd00::1',
    'fe80::1',
    '::ffff:10.0.0.1',
    '64:ff9b::a00:1',
    '2002:a00:1::',
    '::a00:1',
  ],
])('%s is not public', (address) => expect(isAllowed(address)).toBe(false))

test.each([
  'http://2130706433',
  'http://0x7f.1',
  'http://[::ffff:7f00:1]',
  'http://a.localhost',
  'ftp://example.com',
  'https://a:b@example.com',
])('%s is refused as it is typed', (url) => expect(publicUrl.safeParse(url).success).toBe(false))

test('a name that leads to a private address is refused when connecting, and no redirect is followed', async () => {
  const http = await startHttp(() => [302, '', { location: '/next' }])
  onTestFinished(http.close)
  holder.dns.records.set('A hooks.example.test', ['127.0.0.1'])
  const url = `http://hooks.example.test:${http.port}`
  await expect(guardedFetch(url)).rejects.toThrow('not a public address')
  expect(http.requests).toEqual([])

  vi.stubEnv('OUTBOUND_ALLOW', '127.0.0.1/32')
  expect((await guardedFetch(url)).status).toBe(302)
  expect(http.requests).toHaveLength(1)
})
