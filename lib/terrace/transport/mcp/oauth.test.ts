import { UnauthorizedError } from '@modelcontextprotocol/client'
import fc from 'fast-check'
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import { DAY, fromNow, HOUR, MINUTE } from '@/lib/terrace/foundation/core/time'
import { newToken } from '@/lib/terrace/foundation/core/tokens'
import { control, withControl } from '@/lib/terrace/foundation/db/control'
import { refreshTokens } from '@/lib/terrace/identity/app-tokens/app-tokens'
import {
  createAppTokens,
  disconnectApp,
  listApps,
} from '@/lib/terrace/identity/app-tokens/manage-apps'
import { readAuthorizationRequest } from '@/lib/terrace/identity/oauth/authorization-request'
import { answerConsent, beginConsent, vouchFor } from '@/lib/terrace/identity/oauth/consent'
import { isRedirectUri, isRegistered } from '@/lib/terrace/identity/oauth/redirect-uris'
import { connectOidc } from '@/lib/terrace/identity/sso/manage-sso'
import { rateLimits } from '@/lib/terrace/kernel/rate-limits/limits'
import { readAuditLog } from '@/lib/terrace/management/audit-log/read-audit-log'
import { setOptions } from '@/lib/terrace/management/options/set-options'
import { rootUrl, tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { housekeeping } from '@/lib/terrace/transport/runtime/housekeeping'
import { codesOf, makeMember, makeOwner, newEmail, valueOf } from '@/tests/support/factories'
import { startHttp } from '@/tests/support/http'
import { setUpInstallation } from '@/tests/support/installation'
import { connectMcp, fetchMcp } from '@/tests/support/mcp'
import { finishOAuth, mcpClient, oauthApp } from '@/tests/support/mcp-client'
import { rest } from '@/tests/support/rest'

Object.assign(process.env, { APP_URL: 'http://localhost', OUTBOUND_ALLOW: '127.0.0.1/32' })
setUpInstallation()

const CALLBACK = 'https://assistant.example.com/callback'
const nonce = 'nonce'

async function inBrowser(member) {
  const scope = { tenantId: member.tenant.id, host: 'acme', accountId: member.account.id }
  const { id } = await control().session.create({
    data: { ...scope, method: 'password', tokenHash: newToken(), expiresAt: fromNow(HOUR) },
  })
  return { ...member, session: { id, account: member.account } }
}
const newOwner = async () => inBrowser(await makeOwner({ isolation: 'pooled' }))

let owner, other
beforeAll(async () => void ([owner, other] = [await newOwner(), await newOwner()]))

const serverOf = ({ tenant }) => tenantUrl(tenant, '/mcp')

/** The client meets a 401, finds out where to go, and registers. */
async function begin(url = serverOf(owner)) {
  const app = oauthApp(CALLBACK)
  await expect(mcpClient(url, app, { fetch: fetchMcp })).rejects.toThrow(UnauthorizedError)
  return app
}

function read(app, changes = {}) {
  const query = { ...Object.fromEntries(app.saved.authorizationUrl.searchParams), ...changes }
  return readAuthorizationRequest(new URLSearchParams(query))
}

const requestId = async (app) => beginConsent(valueOf(await read(app)).request, nonce)
const ticketFor = async (member, app) => valueOf(await vouchFor(member, await requestId(app)))
const allow = async (member, app) =>
  valueOf(await answerConsent({ nonce }, { ticket: await ticketFor(member, app), allows: true }))

async function connect(member, url = serverOf(member)) {
  const app = await begin(url)
  await finishOAuth(url, app, await allow(member, app), fetchMcp)
  return { app, client: await mcpClient(url, app, { fetch: fetchMcp }), ...app.saved.tokens }
}

async function ask(path, app, fields) {
  const body = new URLSearchParams({ client_id: app.saved.client.client_id, ...fields })
  return (await fetchMcp(rootUrl(`/api/oauth/${path}`), { method: 'POST', body })).json()
}
const refresh = (app, refresh_token, more = {}) =>
  ask('token', app, { grant_type: 'refresh_token', refresh_token, ...more })

/** A GET that is let in gets a 405. */
const works = async (member, token) =>
  (await fetchMcp(serverOf(member), { headers: { authorization: `Bearer ${token}` } })).status ===
  405

function later(milliseconds) {
  vi.setSystemTime(fromNow(milliseconds))
  onTestFinished(() => vi.useRealTimers())
}

test('a client that has only the URL acts as the member, refreshes, and stops when disconnected', async () => {
  const member = await inBrowser(await makeMember(owner.tenant, 'admin'))
  const { app, client, refresh_token } = await connect(member)
  later(16 * MINUTE)
  await client.callTool({
    name: 'create_invitation',
    arguments: { email: newEmail(), role: 'viewer' },
  })
  expect(app.saved.tokens.refresh_token).not.toBe(refresh_token)
  expect(valueOf(await readAuditLog(owner, { query: 'MCP' })).data).toMatchObject([
    { actorEmail: member.account.email, details: { actorVia: 'Test Assistant (MCP)' } },
  ])

  const [listed] = valueOf(await listApps(member))
  expect(listed).toMatchObject({ name: 'Test Assistant', isMcp: true })
  valueOf(await disconnectApp(member, listed))
  await expect(client.listTools()).rejects.toThrow(UnauthorizedError)
})

test("a token is for one workspace's MCP server alone, at any of its hosts", async () => {
  const name = 'desk.example.com'
  const data = { tenantId: owner.tenant.id, purpose: 'host', name, provenName: name, token: '' }
  await withControl((db) => db.domain.create({ data }))
  const { app, access_token, refresh_token } = await connect(owner, `http://${name}/mcp`)
  expect([await works(owner, access_token), await works(other, access_token)]).toEqual([
    true,
    false,
  ])
  expect((await refresh(app, refresh_token, { resource: serverOf(other) })).error).toBe(
    'invalid_target',
  )
  const unknown = await fetchMcp('http://other.example.com/.well-known/oauth-protected-resource')
  expect(unknown.status).toBe(404)

  expect((await rest(owner.tenant, access_token, 'GET', '/tenant')).status).toBe(401)
  expect(await refreshTokens(owner.tenant, refresh_token)).toBeUndefined()
  const { tokens } = valueOf(await createAppTokens(owner))
  expect(await works(owner, tokens.access_token)).toBe(false)
  expect((await refresh(app, tokens.refresh_token)).error).toBe('invalid_grant')
})

test('a code works once, soon, and only as it was asked for', async () => {
  const app = await begin()
  const newCode = async () => new URL(await allow(owner, app)).searchParams.get('code')
  const redeem = (code, more = {}) =>
    ask('token', app, {
      grant_type: 'authorization_code',
      code,
      code_verifier: app.saved.verifier,
      ...more,
    })
  for (const [wrong, error] of [
    [{ code_verifier: newToken() }, 'invalid_grant'],
    [{ code_verifier: '' }, 'invalid_request'],
    [{ redirect_uri: `${CALLBACK}/other` }, 'invalid_grant'],
    [{ client_id: 'https://other.example.com/client.json' }, 'invalid_grant'],
    [{ client_id: newToken() }, 'invalid_client'],
    [{ resource: serverOf(other) }, 'invalid_target'],
    [{ grant_type: 'password' }, 'unsupported_grant_type'],
  ])
    expect((await redeem(await newCode(), wrong)).error).toBe(error)

  const [code, late] = [await newCode(), await newCode()]
  const { access_token } = await redeem(code)
  await redeem(code, { code_verifier: newToken() })
  expect(await works(owner, access_token)).toBe(true)
  expect([(await redeem(code)).error, await works(owner, access_token)]).toEqual([
    'invalid_grant',
    false,
  ])
  later(3 * MINUTE)
  expect((await redeem(late)).error).toBe('invalid_grant')
})

test('revoking either token, or using a refresh token twice, disconnects the app', async () => {
  for (const end of [
    ({ app, access_token }) => ask('revoke', app, { token: access_token }),
    ({ app, refresh_token }) => ask('revoke', app, { token: refresh_token }),
    ({ app, refresh_token }) => refresh(app, refresh_token).then(() => refresh(app, refresh_token)),
  ]) {
    const connected = await connect(owner)
    await end(connected)
    expect(await works(owner, connected.access_token)).toBe(false)
  }
})

test('consent counts once, from a member of that workspace, in the browser that began', async () => {
  const app = await begin()
  const id = await requestId(app)
  expect(codesOf(await vouchFor(other, id))).toEqual(['oauth.expired'])
  expect(codesOf(await vouchFor({ ...owner, support: {} }, id))).toEqual(['oauth.notForSupport'])

  const ticket = valueOf(await vouchFor(owner, id))
  expect(codesOf(await answerConsent({ nonce: '' }, { ticket, allows: true }))).toEqual([
    'oauth.expired',
  ])
  const denied = new URL(valueOf(await answerConsent({ nonce }, { ticket })))
  expect(Object.fromEntries(denied.searchParams)).toEqual({
    error: 'access_denied',
    state: app.state(),
    iss: rootUrl(),
  })
  expect(codesOf(await answerConsent({ nonce }, { ticket, allows: true }))).toEqual([
    'oauth.expired',
  ])
})

test('turning MCP off, or a new sign-in rule, stops tokens and consent that is under way', async () => {
  const member = await newOwner()
  const { app, access_token, refresh_token } = await connect(member)
  const ticket = await ticketFor(member, app)
  const answer = async () => codesOf(await answerConsent({ nonce }, { ticket, allows: true }))

  valueOf(await setOptions(member, { mcp: false }))
  await expect(connectMcp(member.tenant, access_token, { mode: 'legacy' })).rejects.toThrow(
    'turned off',
  )
  expect([codesOf(await read(app)), await answer()]).toEqual([['mcp.isOff'], ['mcp.isOff']])
  valueOf(await setOptions(member, { mcp: true }))
  expect(await works(member, access_token)).toBe(true)

  await withControl((db) =>
    db.tenant.update({ where: { id: member.tenant.id }, data: { requiresSecondFactor: true } }),
  )
  expect([await works(member, access_token), await answer()]).toEqual([false, ['oauth.expired']])
  expect((await refresh(app, refresh_token)).error).toBe('invalid_grant')
})

test('where SSO is required, consent takes a session from the provider, and ends with it', async () => {
  const member = await inBrowser(await makeOwner({ isolation: 'pooled', plan: 'enterprise' }))
  const provider = { issuer: 'https://id.example.com', clientId: 'a', clientSecret: 'b' }
  valueOf(await connectOidc(member, provider))
  const { tenant, memberId } = member
  await withControl((db) =>
    db.tenant.update({ where: { id: tenant.id }, data: { requiresSso: true } }),
  )
  await expect(connect(member)).rejects.toThrow('oauth.expired')

  const scope = { tenantId: tenant.id, host: 'acme', memberId, method: 'sso' }
  const session = await control().session.create({
    data: { ...scope, tokenHash: newToken(), expiresAt: fromNow(HOUR) },
  })
  const { app, access_token, refresh_token } = await connect({ ...member, session })
  expect(await works(member, access_token)).toBe(true)
  later(2 * HOUR)
  expect((await refresh(app, refresh_token)).error).toBe('invalid_grant')
})

test('a bad request names its fault, and leads back only to a registered redirect', async () => {
  const app = await begin()
  for (const [changes, code, error] of [
    [{ client_id: '\0' }, 'oauth.unknownClient'],
    [{ redirect_uri: 'https://other.example.com/callback' }, 'oauth.unknownRedirect'],
    [{ state: '\0' }, 'oauth.badState'],
    [{ response_type: 'token' }, 'oauth.needsCodeFlow', 'unsupported_response_type'],
    [{ code_challenge_method: 'plain' }, 'oauth.needsCodeFlow', 'invalid_request'],
    [{ resource: '' }, 'oauth.badResource', 'invalid_target'],
    [{ resource: tenantUrl(owner.tenant, '/api/v1') }, 'oauth.badResource', 'invalid_target'],
  ]) {
    const { returnTo, ...refusal } = await read(app, changes)
    expect([...codesOf(refusal), returnTo && new URL(returnTo).searchParams.get('error')]).toEqual([
      code,
      error,
    ])
  }
})

test('a client may be named by the URL of its metadata document', async () => {
  const host = await startHttp()
  onTestFinished(host.close)
  const client_id = `${host.url}/client.json`
  const document = { client_id, client_name: 'Desk', redirect_uris: ['http://localhost/back'] }
  const serve = (changes, status = 200) =>
    (host.answer = () => [status, JSON.stringify({ ...document, ...changes })])
  const app = oauthApp('http://localhost:4567/back')
  app.saved.client = { client_id, issuer: rootUrl() }
  await expect(connectMcp(owner.tenant, app)).rejects.toThrow(UnauthorizedError)

  for (const [changes, status, code] of [
    [{ client_id: `${host.url}/other.json` }, 200, 'oauth.badDocument'],
    [{}, 302, 'oauth.badDocument'],
    [{ token_endpoint_auth_method: 'private_key_jwt' }, 200, 'oauth.notPublic'],
  ]) {
    serve(changes, status)
    expect(codesOf(await read(app))).toEqual([code])
  }
  serve({})
  await finishOAuth(serverOf(owner), app, await allow(owner, app), fetchMcp)
  expect(await works(owner, app.saved.tokens.access_token)).toBe(true)
})

test('registration is checked, rate limited and adds a row once, and an unused one is swept', async () => {
  const register = async (redirect_uris, client_name = 'Unused') => {
    const body = JSON.stringify({ client_name, redirect_uris })
    return (await fetchMcp(rootUrl('/api/oauth/register'), { method: 'POST', body })).json()
  }
  expect((await register(['http://example.com/'])).error).toBe('invalid_redirect_uri')
  expect((await register([CALLBACK], 'a'.repeat(101))).error).toBe('invalid_client_metadata')
  expect(await register(['desk://back'])).toEqual(await register(['desk://back']))
  await connect(owner)

  const { allow } = rateLimits.registrationsPerClient
  rateLimits.registrationsPerClient.allow = 1
  onTestFinished(() => void (rateLimits.registrationsPerClient.allow = allow))
  expect((await register([CALLBACK])).error).toBe('temporarily_unavailable')
  later(8 * DAY)
  await housekeeping.run()
  expect(await control().oAuthClient.findMany()).toMatchObject([{ name: 'Test Assistant' }])
})

test('a redirect is HTTPS, loopback or an app’s, and only a loopback port may differ', () => {
  const good = [CALLBACK, 'http://127.0.0.1:1/a', 'http://[::1]/a', 'com.example.app:/back']
  const bad = [
    'JavaScript:alert(1)',
    'data:,a',
    'http://localhost.example.com/',
    `${CALLBACK}#`,
    '/a',
  ]
  expect([...good, ...bad, 'https://a@example.com/'].filter(isRedirectUri)).toEqual(good)
  expect(['http://127.0.0.1:2/a', 'http://[::1]:2/a'].every((uri) => isRegistered(uri, good))).toBe(
    true,
  )

  const edit = fc.tuple(
    fc.constantFrom(...good),
    fc.nat(40),
    fc.string({ minLength: 1, maxLength: 3 }),
  )
  const withoutPort = (uri) =>
    Object.assign(new URL(uri), uri.startsWith('http:') && { port: '' }).href
  const property = fc.property(edit, ([uri, at, text]) => {
    const asked = uri.slice(0, at) + text + uri.slice(at)
    if (isRegistered(asked, [uri])) expect(withoutPort(asked)).toBe(withoutPort(uri))
  })
  fc.assert(property, { seed: 1, numRuns: 1000 })
})
