import { createHmac } from 'node:crypto'
import { expect, test } from 'vitest'
import { attachFile, getAttachment } from '@/lib/invoicing/attachments'
import { createCustomer } from '@/lib/invoicing/customers'
import { createInvoice, deleteInvoice } from '@/lib/invoicing/draft-invoices'
import { toDay } from '@/lib/invoicing/invoice'
import { remindOverdue } from '@/lib/invoicing/mail-invoice'
import { sendInvoice } from '@/lib/invoicing/send-invoice'
import { DAY, fromNow } from '@/lib/terrace/foundation/core/time'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { setLogo } from '@/lib/terrace/management/options/logo'
import { overrideOptions, setOptions } from '@/lib/terrace/management/options/set-options'
import { getUsage } from '@/lib/terrace/management/plans/get-usage'
import { callerOf, codesOf, makeOwner, newEmail, operate, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { makeKey, rest } from '@/tests/support/rest'

// What the sample makes of the platform: options, schedules, limits, files and REST.

const installation = setUpInstallation({ worker: true })
const again = (caller) => callerOf(caller.tenant, caller.account)

async function draftFor(caller, dueOn = '2030-01-31') {
  const customer = valueOf(await createCustomer(caller, { name: 'Buyer', email: newEmail() }))
  const lines = [{ description: 'Work', quantity: 1, unitPrice: '1234.5' }]
  return { customerId: customer.id, dueOn, lines }
}

async function sendOne(caller, dueOn?) {
  const draft = valueOf(await createInvoice(caller, await draftFor(caller, dueOn)))
  const sent = valueOf(await sendInvoice(caller, draft))
  return { ...sent, mail: await installation.mail.next(sent.customer.email) }
}

async function ownerWith(limits) {
  const owner = await makeOwner()
  await operate(overrideOptions, { slug: owner.tenant.slug, ...limits })
  return again(owner)
}

test('numbering, currency, language, look and a secret reach the mail', async () => {
  const owner = await makeOwner()
  valueOf(
    await setOptions(owner, {
      invoiceNumbering: 'yearly',
      currency: 'EUR',
      language: 'de',
      accent: '#036',
      paymentUrl: 'https://pay.example.com',
      paymentSecret: 'hush hush',
    }),
  )
  valueOf(await setLogo(owner, { file: Buffer.from('GIF89a') }))
  const { reference, mail } = await sendOne(await again(owner))

  expect(reference).toBe(`${new Date().getUTCFullYear()}-0001`)
  expect(mail.text).toMatch(/1\.234,50\s€.*31\. Januar 2030/s)
  expect(mail.html).toContain('#003366')
  expect(mail.html).toContain(`/api/logo/${owner.tenant.id}/`)
  expect(mail.link).toContain(
    createHmac('sha256', 'hush hush').update(`${reference}\n1234.50\nEUR`).digest('hex'),
  )
  expect(
    JSON.stringify(await installation.sql('SELECT * FROM control.tenants, control.audit_events')),
  ).not.toContain('hush')
})

test('the schedule reminds each tenant’s overdue customers once, unless its flag is off', async () => {
  const [on, off] = [await makeOwner(), await makeOwner()]
  await operate(overrideOptions, { slug: off.tenant.slug, overdueReminders: false })
  const { customer } = await sendOne(on, toDay(fromNow(-2 * DAY)))
  await sendOne(off, toDay(fromNow(-2 * DAY)))

  for (let round = 0; round < 2; round++) {
    await remindOverdue.run(null)
    await installation.jobsDone()
  }
  expect(installation.mail.unread).toMatchObject([
    { recipients: [customer.email], subject: expect.stringMatching(/^Reminder/) },
  ])
})

test('of many invoices that race for the last of the month, only those that fit are kept', async () => {
  const owner = await ownerWith({ limit_invoicesPerMonth: 3 })
  const draft = await draftFor(owner)

  const results = await Promise.all(Array.from({ length: 8 }, () => createInvoice(owner, draft)))
  expect(results.flatMap(codesOf)).toEqual(Array(5).fill('plan.limits.invoicesPerMonth'))
  expect(valueOf(await getUsage(owner)).invoicesPerMonth).toBe(3)

  await withTenant(owner.tenant, (db) =>
    db.invoice.updateMany({ data: { createdAt: fromNow(-32 * DAY) } }),
  )
  valueOf(await createInvoice(owner, draft))
})

test("attachments count against the plan's storage, until their draft is deleted", async () => {
  const owner = await ownerWith({ limit_storage: 10 })
  const draft = await draftFor(owner)
  const first = valueOf(await createInvoice(owner, draft))
  const second = valueOf(await createInvoice(owner, draft))
  const attach = ({ id }, size) =>
    attachFile(owner, { id, file: Buffer.alloc(size), fileName: 'terms.pdf' })

  const file = valueOf(await attach(first, 10))
  expect(valueOf(await getAttachment(owner, file)).bytes).toEqual(Buffer.alloc(10))
  expect(codesOf(await attach(second, 1))).toEqual(['plan.limits.storage'])
  valueOf(await deleteInvoice(owner, first))
  valueOf(await attach(second, 10))
})

test('a customer is made, read, changed and deleted over REST, with only its chosen fields', async () => {
  const owner = await makeOwner()
  const key = await makeKey(owner, 'member')
  const call = (...args) => rest(owner.tenant, key, ...args)

  const made = await call('POST', '/customers', { name: ' Example Ltd ', dataKey: 'x' })
  expect(made).toMatchObject({ status: 201 })
  expect(made.json).toEqual({ id: expect.any(String), name: 'Example Ltd', email: null })

  const path = `/customers/${made.json.id}`
  expect((await call('PATCH', path, { email: 'A@Example.com' })).json).toEqual({
    ...made.json,
    email: 'a@example.com',
  })
  expect((await call('DELETE', path)).status).toBe(204)
  expect((await call('GET', path)).json).toMatchObject({ status: 404, code: 'notFound' })
})
