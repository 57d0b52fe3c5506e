import Stripe from 'stripe'
import { expect, test, vi } from 'vitest'
import { z } from 'zod'
import { attachFile } from '@/lib/invoicing/attachments'
import { createCustomer, listCustomers } from '@/lib/invoicing/customers'
import { createInvoice } from '@/lib/invoicing/draft-invoices'
import {
  createInvoiceLink,
  getLinkedAttachment,
  getLinkedInvoice,
} from '@/lib/invoicing/invoice-links'
import { sendInvoice } from '@/lib/invoicing/send-invoice'
import { line, noInput, ok, publicOperation } from '@/lib/terrace'
import { translatorFor } from '@/lib/terrace/foundation/i18n/translate'
import { tenantJob } from '@/lib/terrace/jobs'
import { rateLimits } from '@/lib/terrace/kernel/rate-limits/limits'
import { readAuditLog } from '@/lib/terrace/management/audit-log/read-audit-log'
import {
  pauseTenant,
  removeTenant,
  resumeTenant,
} from '@/lib/terrace/management/console/manage-tenants'
import { setOptions } from '@/lib/terrace/management/options/set-options'
import { restRoute, webhookRoute } from '@/lib/terrace/rest'
import { tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { tenantById } from '@/lib/terrace/tenancy/tenants/directory'
import { findEndpoints } from '@/lib/terrace/transport/rest/endpoints'
import { openApiDocument } from '@/lib/terrace/transport/rest/openapi'
import { codesOf, makeOwner, newEmail, operate, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { makeKey, rest, routedTo } from '@/tests/support/rest'

const installation = setUpInstallation({ worker: true })
const company = (more?) => makeOwner({ isolation: 'pooled', ...more })
const tokenIn = (url) => ({ token: url.split('/').at(-1) })
const namesIn = async (owner) => valueOf(await listCustomers(owner)).data.map(({ name }) => name)

async function draftFor(owner, email?) {
  const { id: customerId } = valueOf(await createCustomer(owner, { name: 'Buyer', email }))
  const lines = [{ description: 'Work', quantity: 1, unitPrice: 50 }]
  return valueOf(await createInvoice(owner, { customerId, dueOn: '2030-01-31', lines }))
}

const join = publicOperation({
  input: z.object({ name: line(50) }),
  async run({ db, record }, { name }) {
    await record('customer.created', { name })
    return ok(await db.customer.create({ data: { name } }))
  },
})
const joinRoute = restRoute(join, { summary: 'Join', output: z.object({ name: z.string() }) })

async function post(route, tenant, body, headers = {}) {
  const request = new Request(tenantUrl(tenant, '/api/in'), {
    method: 'POST',
    headers: routedTo(tenant, headers),
    body,
  })
  const response = await route(request, { params: Promise.resolve({}) })
  return [response.status, await response.json()]
}

test('a link opens its own invoice and files, in its own tenant, until it is revoked', async () => {
  const [owner, other, email] = [await company(), await company(), newEmail()]
  const [draft, second] = [await draftFor(owner, email), await draftFor(owner)]
  const attach = async ({ id }) =>
    valueOf(await attachFile(owner, { id, file: Buffer.from('Terms'), fileName: 'a.txt' }))
  const [own, foreign] = [await attach(draft), await attach(second)]
  expect(codesOf(await createInvoiceLink(owner, draft))).toEqual(['invoice.notSent'])

  await sendInvoice(owner, draft)
  const key = await makeKey(owner, 'member')
  const link = (method) => rest(owner.tenant, key, method, `/invoices/${draft.id}/link`)
  const urls = [(await installation.mail.next(email)).link, (await link('POST')).json.url]
  const visit = { tenant: owner.tenant }
  for (const url of urls) {
    const { token } = tokenIn(url)
    expect(url).toBe(tenantUrl(owner.tenant, `/invoice/${token}`))
    expect(valueOf(await getLinkedInvoice(visit, { token })).id).toBe(draft.id)
    expect(valueOf(await getLinkedAttachment(visit, { token, ...own })).name).toBe('a.txt')
    expect(codesOf(await getLinkedAttachment(visit, { token, ...foreign }))).toEqual(['notFound'])
    expect(codesOf(await getLinkedInvoice({ tenant: other.tenant }, { token }))).toEqual([
      'notFound',
    ])
  }

  expect((await link('DELETE')).status).toBe(204)
  for (const url of urls) {
    expect(codesOf(await getLinkedInvoice(visit, tokenIn(url)))).toEqual(['notFound'])
    expect(codesOf(await getLinkedAttachment(visit, { ...tokenIn(url), ...own }))).toEqual([
      'notFound',
    ])
  }
})

test('a malformed token opens nothing', async () => {
  const { tenant } = await company()
  for (const token of ['a\0b', '\ud800', 'x'.repeat(101), ''])
    expect((await getLinkedInvoice({ tenant }, { token })).ok).toBe(false)
})

test('a public route needs no key, answers with its output alone, and is audited as a visitor', async () => {
  const owner = await company()
  const key = crypto.randomUUID()
  for (let round = 0; round < 2; round++) {
    const answer = await post(joinRoute, owner.tenant, '{"name":"Ann"}', { 'Idempotency-Key': key })
    expect(answer).toEqual([200, { name: 'Ann' }])
  }
  expect((await post(joinRoute, owner.tenant, '{}'))[0]).toBe(422)
  const [, guessable] = await post(joinRoute, owner.tenant, '{"name":"Bo"}', {
    'Idempotency-Key': '1',
  })
  expect(guessable.code).toBe('request.badPublicKey')
  expect(await namesIn(owner)).toEqual(['Ann'])
  expect(valueOf(await readAuditLog(owner)).data[0].actorKind).toBe('visitor')
  const { paths } = openApiDocument(findEndpoints({ '../join/route.ts': { POST: joinRoute } }))
  expect(paths['/join'].post.security).toEqual([])
})

test('a paused or deleted tenant is closed to visitors', async () => {
  const { id, slug } = (await company()).tenant
  async function tryBoth() {
    const tenant = await tenantById(id)
    const [, { code }] = await post(joinRoute, tenant, '{"name":"Ann"}')
    return [code, ...codesOf(await join({ tenant }, { name: 'Ann' }))]
  }
  await operate(pauseTenant, { slug })
  expect(await tryBoth()).toEqual(['closed.paused', 'closed.paused'])
  await operate(resumeTenant, { slug })
  expect(await tryBoth()).toEqual([undefined])
  await operate(removeTenant, { slug, confirmation: slug })
  expect(await tryBoth()).toEqual(['closed.deleted', 'closed.deleted'])
})

test('a job can mail a visitor in the language of their form', async () => {
  const { tenant } = await company()
  const to = newEmail()
  const job = tenantJob({
    name: 'test.thank',
    run: ({ mail }, locale) =>
      mail(to, ({ t }) => ({ subject: t('invoices.total'), paragraphs: [] }), locale),
  })
  const ask = publicOperation({ input: noInput, run: async ({ locale }) => ok(locale) })
  await job.run(valueOf(await ask({ tenant, locale: 'de' })), tenant.id)
  expect((await installation.mail.next(to)).subject).toBe(translatorFor('de')('invoices.total'))
})

test('one client cannot use up the allowance of another, or of another tenant', async () => {
  const [{ tenant }, other] = [await company(), await company()]
  const spies = [
    vi.spyOn(rateLimits.publicWritesPerClient, 'allow', 'get').mockReturnValue(2),
    vi.spyOn(rateLimits.publicWritesPerTenant, 'allow', 'get').mockReturnValue(3),
  ]
  const codes = []
  for (const last of [1, 1, 1, 1, 2, 3])
    codes.push(codesOf(await join({ tenant, ip: `192.0.2.${last}` }, { name: 'A' }))[0])
  codes.push(codesOf(await join({ tenant: other.tenant, ip: '192.0.2.1' }, { name: 'A' }))[0])
  for (const spy of spies) spy.mockRestore()
  const [through, refused] = [undefined, 'rateLimited']
  expect(codes).toEqual([through, through, refused, refused, through, refused, through])
})

test('a visitor holds no permission, and is not told what the plan lacks', async () => {
  const { tenant } = await company({ plan: 'free' })
  const paid = publicOperation({ feature: 'customRoles', input: noInput, run: async () => ok() })
  expect(codesOf(await paid({ tenant }))).toEqual(['notAvailable'])
  const asks = publicOperation({
    input: noInput,
    run: async ({ can }) => ok(can('workspace.read')),
  })
  expect(valueOf(await asks({ tenant }))).toBe(false)
})

test("a webhook runs only when it is signed with this tenant's secret", async () => {
  const { webhooks } = Stripe
  const route = webhookRoute(join, {
    secret: 'paymentSecret',
    verify: ({ body, headers, secret }) =>
      Boolean(webhooks.signature.verifyHeader(body, headers.get('Stripe-Signature'), secret)),
  })
  const owner = await company()
  async function deliver(payload, secret, headers = {}, tenant = owner.tenant) {
    const signature = webhooks.generateTestHeaderString({ payload, secret })
    const [status, { code }] = await post(route, tenant, payload, {
      ...headers,
      'Stripe-Signature': signature,
    })
    return code ?? status
  }
  expect(await deliver('{"name":"Early"}', 'undefined')).toBe('request.badSignature')
  await setOptions(owner, { paymentSecret: 'hush hush' })
  expect(await deliver('{"name":"Forged"}', 'another')).toBe('request.badSignature')
  expect(await deliver('{ "name" : "Zoë", "more": 1 }', 'hush hush')).toBe(200)
  const form = { 'Content-Type': 'application/x-www-form-urlencoded; charset=utf-8' }
  expect(await deliver('name=A+%26+B', 'hush hush', form)).toBe(200)
  const sub = await company({ parentId: owner.tenant.id })
  expect(await deliver('{"name":"Again"}', 'hush hush', {}, sub.tenant)).toBe(
    'request.badSignature',
  )
  expect(await deliver('{', 'hush hush')).toBe('request.malformed')
  expect(await deliver(' '.repeat(2 ** 20 + 1), 'hush hush')).toBe('request.tooBig')
  expect(await namesIn(owner)).toEqual(['A & B', 'Zoë'])
})
