import fc from 'fast-check'
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { endpoints } from '@/app/api/v1/(terrace)/endpoints'
import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { ok } from '@/lib/terrace/foundation/results/result'
import { publicQuery } from '@/lib/terrace/kernel/operations/public-operation'
import { tenantOperation, tenantQuery } from '@/lib/terrace/kernel/operations/tenant-operation'
import { readAuditLog } from '@/lib/terrace/management/audit-log/read-audit-log'
import { pauseTenant } from '@/lib/terrace/management/console/manage-tenants'
import { overrideOptions, setOptions } from '@/lib/terrace/management/options/set-options'
import { rootUrl, tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { findEndpoints } from '@/lib/terrace/transport/rest/endpoints'
import { restRoute } from '@/lib/terrace/transport/rest/rest-route'
import { makeOwner, newEmail, operate, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { connectMcp, fetchMcp } from '@/tests/support/mcp'
import { makeKey, rest } from '@/tests/support/rest'
import { mcpRoute } from './mcp-route'
import { byToolName } from './tool-names'

setUpInstallation()

const newOwner = () => makeOwner({ isolation: 'pooled', plan: 'free' })
let owner, key
beforeAll(async () => {
  owner = await newOwner()
  key = await makeKey(owner, 'admin')
})

const call = (client, name, input = {}) => client.callTool({ name, arguments: input })
const namesOf = async (client) => (await client.listTools()).tools.map(({ name }) => name)
const latestEntry = async (who) => valueOf(await readAuditLog(who)).data[0]
const message = (id = 1) => ({
  jsonrpc: '2.0',
  id,
  method: 'tools/call',
  params: { name: 'get_tenant' },
})

function post(tenant, token, headers = {}, body = JSON.stringify(message())) {
  return fetchMcp(tenantUrl(tenant, '/mcp'), {
    method: 'POST',
    headers: {
      authorization: `Bearer ${token}`,
      accept: 'application/json, text/event-stream',
      'content-type': 'application/json',
      ...headers,
    },
    body,
  })
}

test.each([
  ['auto', '2026-07-28'],
  ['legacy', '2025-11-25'],
])('a client in %s mode works with a key, and the audit log says how', async (mode, version) => {
  const client = await connectMcp(owner.tenant, key, { mode })
  expect(client.getNegotiatedProtocolVersion()).toBe(version)
  const tools = Object.fromEntries(
    (await client.listTools()).tools.map((tool) => [tool.name, tool]),
  )
  const hints = (name) =>
    Object.keys(tools[name].annotations).filter((hint) => tools[name].annotations[hint])
  expect(
    ['list_members', 'create_invitation', 'update_member', 'delete_member'].map(hints),
  ).toEqual([
    ['readOnlyHint', 'idempotentHint'],
    [],
    ['destructiveHint'],
    ['destructiveHint', 'idempotentHint'],
  ])
  expect(tools.update_member.inputSchema.required).toContain('id')
  expect(tools).not.toHaveProperty('import_invitations')

  const email = newEmail()
  const made = await call(client, 'create_invitation', { email, role: 'viewer' })
  expect(await latestEntry(owner)).toMatchObject({
    actorName: 'Test key',
    details: { email, actorVia: 'MCP' },
  })
  const listed = await call(client, 'list_invitations', { limit: 1 })
  expect(listed.structuredContent).toEqual(
    (await rest(owner.tenant, key, 'GET', '/invitations?limit=1')).json,
  )
  expect(JSON.parse(made.content[0].text)).toEqual(listed.structuredContent.data[0])
  const { id } = made.structuredContent
  expect((await call(client, 'delete_invitation', { id })).content[0].text).toBe('Done.')

  expect(
    await call(client, 'create_invitation', { email: 'nobody', role: 'viewer' }),
  ).toMatchObject({
    isError: true,
    content: [{ text: expect.stringMatching(/^email: .+ \(input\.email\)$/) }],
  })
  expect((await call(client, 'list_members', { limits: 1 })).content[0].text).toMatch(
    /limits.+\(input.unknownFields\)/,
  )
  await expect(call(client, 'no_such_tool')).rejects.toThrow('Unknown tool')
})

test('a caller sees only what it may run, and a call of a hidden tool is refused and recorded', async () => {
  const client = await connectMcp(owner.tenant, await makeKey(owner, 'viewer'))
  const { tools } = await client.listTools()
  expect(tools.map(({ name }) => name)).toContain('list_members')
  expect(tools.filter(({ annotations }) => !annotations.readOnlyHint)).toEqual([])
  const refused = await call(client, 'delete_member', { id: owner.memberId })
  expect([refused.isError, refused.content[0].text]).toEqual([
    true,
    expect.stringContaining('(forbidden)'),
  ])
  expect(await latestEntry(owner)).toMatchObject({
    action: 'access.refused',
    details: { actorVia: 'MCP' },
  })
})

test("a product's routes become tools, within the plan and with only their output's fields", async () => {
  const base = { permission: 'workspace.read', input: z.object({}) }
  const rows = tenantQuery({ ...base, run: async () => ok([{ title: 'A', secret: 'B' }]) })
  const route = (operation, options = {}) => restRoute(operation, { summary: 'A tool', ...options })
  const write = (more) => tenantOperation({ ...base, run: async () => ok(), ...more })
  const handler = mcpRoute(
    findEndpoints({
      '../notes/search/route.ts': {
        POST: route(rows, { output: z.array(z.object({ title: z.string() })) }),
      },
      '../status/route.ts': { GET: route(publicQuery({ ...base, run: async () => ok() })) },
      '../notes/route.ts': {
        GET: route(rows, { tool: false }),
        POST: route(write({ feature: 'sso' })),
        PUT: route(write({ run: () => Promise.reject(new Error('Private')) }), { tool: 'break' }),
        PATCH: route(
          write({ run: ({ record }) => record('group.created', { name: 'A' }).then(ok) }),
        ),
      },
    }),
  )
  const client = await connectMcp(owner.tenant, key, {
    fetch: (url, init) => fetchMcp(url, init, handler),
  })

  expect(await namesOf(client)).toEqual(['break', 'update_notes', 'search_notes', 'get_status'])
  expect((await call(client, 'get_status')).isError).toBeUndefined()
  expect((await client.listTools()).tools[2].annotations.readOnlyHint).toBe(true)
  expect((await call(client, 'search_notes')).structuredContent).toEqual({
    result: [{ title: 'A' }],
  })
  expect((await call(client, 'create_note')).content[0].text).toContain('(plan.lacksFeature)')
  expect((await call(client, 'break')).content[0].text).toMatch(/^(?!.*Private).+\(unexpected\)$/)
  await call(client, 'update_notes')
  expect((await latestEntry(owner)).details).toEqual({ name: 'A', actorVia: 'MCP' })
})

test('a foreign key or origin and a large body are refused, and so is everyone while it is off or paused', async () => {
  const other = await newOwner()
  const theirs = await makeKey(other, 'owner')
  const status = async (...request) => (await post(other.tenant, ...request)).status
  const from = (origin) => status(theirs, { origin })
  expect(await status(key)).toBe(401)
  for (const origin of [tenantUrl(other.tenant), rootUrl()]) expect(await from(origin)).toBe(200)
  for (const origin of [tenantUrl(owner.tenant), 'https://example.com', 'null'])
    expect(await from(origin)).toBe(403)
  expect([
    await status(theirs, {}, ' '.repeat(MEGABYTE + 1)),
    await status(theirs, {}, '{'),
  ]).toEqual([413, 400])

  valueOf(await setOptions(other, { mcp: 'false' }))
  await expect(connectMcp(other.tenant, theirs, { mode: 'legacy' })).rejects.toThrow('turned off')
  expect((await rest(other.tenant, theirs, 'GET', '/tenant')).status).toBe(200)
  valueOf(await setOptions(other, { mcp: 'true' }))
  expect(await status(theirs)).toBe(200)
  await operate(pauseTenant, { slug: other.tenant.slug })
  expect(await status(theirs)).toBe(503)
})

test("the plan's request rate is shared with REST, and counts each call of a batch", async () => {
  const { tenant, ...other } = await newOwner()
  const theirs = await makeKey({ tenant, ...other }, 'viewer')
  await operate(overrideOptions, { slug: tenant.slug, limit_requestsPerMinute: 3 })
  vi.setSystemTime(Date.now()) // So that the minute cannot end.
  onTestFinished(() => vi.useRealTimers())

  await rest(tenant, theirs, 'GET', '/tenant')
  const batch = await post(tenant, theirs, {}, JSON.stringify([1, 2, 3, 4].map(message)))
  expect((await batch.text()).match(/tooManyRequests/g)).toHaveLength(2)
  const { status, headers } = await post(tenant, theirs)
  expect([status, headers.has('retry-after')]).toEqual([429, true])
})

const endpointOf = (line, options = {}) => {
  const [method, path] = line.split(' ')
  return { method, path, route: { options } }
}

test.each([
  ['GET /tickets', 'list_tickets'],
  ['GET /status', 'get_status'],
  ['GET /companies/{id}', 'get_company'],
  ['POST /time-entries', 'create_time_entry'],
  ['POST /contact', 'create_contact'],
  ['POST /tickets/{id}/close', 'close_ticket'],
  ['POST /tickets/{id}/markRead', 'mark_read_ticket'],
  ['POST /tickets/{id}/replies', 'create_ticket_reply'],
  ['GET /tickets/{id}/replies', 'list_ticket_replies'],
  ['POST /invoices/{id}/link', 'create_invoice_link', { creates: true }],
  ['DELETE /invoices/{id}/link', 'delete_invoice_link'],
  ['PUT /people/{id}/photo', 'set_person_photo'],
])('%s is the tool %s', (line, name, options = {}) => {
  expect([...byToolName([endpointOf(line, options)]).keys()]).toEqual([name])
})

test('every route gets a valid name of its own, and a bad chosen name is an error', () => {
  const segment = fc.constantFrom('a', 'as', '{id}', '{slug}', 'ä.b', 'long'.repeat(9))
  const line = fc
    .tuple(fc.constantFrom('GET', 'POST', 'DELETE'), fc.array(segment, { maxLength: 3 }))
    .map(([method, segments]) => `${method} /${segments.join('/')}`)
  const property = fc.property(fc.uniqueArray(line), (lines) => {
    const names = [...byToolName([...endpoints, ...lines.map((each) => endpointOf(each))]).keys()]
    expect(names.filter((name) => /^[\w-]{1,64}$/.test(name))).toHaveLength(
      endpoints.length + lines.length,
    )
  })
  fc.assert(property, { seed: 1 })
  expect(() => byToolName([endpointOf('GET /a', { tool: 'two words' })])).toThrow('GET /a')
})
