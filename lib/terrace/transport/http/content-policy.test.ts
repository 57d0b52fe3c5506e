import { NextRequest } from 'next/server'
import { afterEach, expect, test, vi } from 'vitest'
import { contentSources, frameAncestors } from '@/config/security'
import { middleware } from '@/middleware'
import { nonceOf } from './content-policy'
import { checkSources } from './content-sources'

vi.stubEnv('APP_URL', 'http://localhost:3000')

function configure(sources, ancestors) {
  for (const [target, values] of [
    [contentSources, sources],
    [frameAncestors, ancestors],
  ]) {
    for (const key of Object.keys(target)) delete target[key]
    Object.assign(target, values)
  }
}
const asConfigured = structuredClone([contentSources, frameAncestors])
afterEach(() => configure(...asConfigured))

async function get(path, host = 'acme.localhost:3000') {
  const request = new NextRequest(`http://${host}${path}`, { headers: { host, cookie: 'a=b' } })
  const { headers } = await middleware(request)
  const directives = headers.get('Content-Security-Policy').split('; ')
  return { headers, ...Object.fromEntries(directives.map((each) => each.split(/ (.*)/, 2))) }
}

test('sources are added to ours, and a listed script host is not ignored', async () => {
  configure({}, {})
  expect((await get('/'))['script-src']).toContain("'strict-dynamic'")

  const cdn = ['https://cdn.example.com']
  configure({ 'script-src': cdn, 'img-src': cdn, 'frame-src': cdn }, {})
  const policy = await get('/')
  expect(policy['img-src']).toBe("'self' data: https://cdn.example.com")
  expect(policy['frame-src']).toBe("'self' https://cdn.example.com")
  expect(policy['script-src']).toContain(`'nonce-${nonceOf(policy.headers)}' 'self'`)
  expect(policy['script-src']).toMatch(/^(?!.*strict-dynamic).* https:\/\/cdn\.example\.com$/)
})

test.each([
  ['/support', '*'],
  ['/support?from=site', '*'],
  ['/support/thanks', '*'],
  ['/support/staff/1', 'https://example.com'],
  ['/supporters', "'none'"],
  ['/support/../settings', "'none'"],
  ['/support', "'none'", 'localhost:3000'],
])('%s may be framed by %s, and then gets no cookie', async (path, ancestors, host = undefined) => {
  configure({}, { '/support': ['*'], '/support/staff': ['https://example.com'] })
  const { headers, 'frame-ancestors': found } = await get(path, host)
  expect([
    found,
    headers.get('X-Frame-Options'),
    headers.get('x-middleware-request-cookie'),
  ]).toEqual(ancestors === "'none'" ? [ancestors, 'DENY', 'a=b'] : [ancestors, null, null])
})

test.each([
  [{ 'img-src': ['a.example.com; script-src *'] }, {}, /is not one source/],
  [{ 'img-src': ['a.example.com b.example.com'] }, {}, /is not one source/],
  [{ 'script-src': ['unsafe-eval'] }, {}, /with its quotes/],
  [{ scriptSrc: ['*'] }, {}, /scriptSrc takes no sources/],
  [{}, { '/': ['*'] }, /not the path of a public page/],
  [{}, { '/invoice/[token]': ['*'] }, /covers the pages below/],
  [{}, { '/support': [] }, /lists no site/],
  [{}, { '/support': ['self'] }, /is not one source/],
])('%j %j is refused', (sources, ancestors, reason) => {
  expect(() => checkSources(sources, ancestors)).toThrow(reason)
})

test('the ways that services write their sources are accepted', () => {
  const sources = [
    '*',
    'blob:',
    '*.example.com',
    'wss://*.example.com:*',
    'https://example.com/a/b.js',
    "'sha256-a+b/c='",
  ]
  expect(() => checkSources({ 'connect-src': sources }, { '/a/b': ["'self'"] })).not.toThrow()
})
