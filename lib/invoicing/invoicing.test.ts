import { expect, test } from 'vitest'
import { codesOf, makeMember, makeOwner, setUpInstallation, valueOf } from '@/lib/terrace/testing'
import { createCustomer, deleteCustomer, listCustomers, updateCustomer } from './customers'
import { createInvoice, deleteInvoice, updateInvoice } from './draft-invoices'
import { getRevenue } from './get-revenue'
import { markInvoicePaid } from './mark-invoice-paid'
import { getInvoice, listInvoices } from './read-invoices'
import { sendInvoice } from './send-invoice'

setUpInstallation()

const line = (quantity, unitPrice) => ({ description: 'Work', quantity, unitPrice })

async function company(options?) {
  const owner = await makeOwner(options)
  const customer = valueOf(await createCustomer(owner, { name: 'First Customer' }))
  const form = (changes?) => ({
    customerId: customer.id,
    dueOn: '2099-01-31',
    lines: [line('1', '10')],
    ...changes,
  })
  const draft = async (changes?) => valueOf(await createInvoice(owner, form(changes)))
  return { owner, customer, form, draft }
}

test.each(['schema', 'pooled'])(
  'at the %s level, invoices sent at once are numbered with no gap',
  async (isolation) => {
    for (const { owner, draft } of [await company({ isolation }), await company({ isolation })]) {
      const [deleted, ...drafts] = await Promise.all(Array.from({ length: 13 }, () => draft()))
      valueOf(await deleteInvoice(owner, deleted))
      const results = await Promise.all(
        [...drafts, ...drafts].map((invoice) => sendInvoice(owner, invoice)),
      )
      const numbers = results.filter(({ ok }) => ok).map(({ value }) => value.number)
      expect(numbers.sort((a, b) => a - b)).toEqual(drafts.map((_, i) => i + 1))
    }
  },
)

test('amounts are exact, up to the largest that are allowed', async () => {
  const { owner, draft } = await company()
  const small = await draft({ lines: [line('3', '0.10'), line('0.5', '0.05'), line('1', '-0.13')] })
  expect(valueOf(await getInvoice(owner, small)).total).toBe('0.20')
  const large = await draft({ lines: Array(200).fill(line('999999.99', '999999999.99')) })
  expect(valueOf(await getInvoice(owner, large)).total).toBe('199999997998000000.00')
})

test('an invoice goes from draft to sent to paid, and only a draft can change', async () => {
  const { owner, draft, form } = await company()
  const invoice = await draft()
  expect(codesOf(await markInvoicePaid(owner, invoice))).toEqual(['invoice.notSent'])
  valueOf(
    await updateInvoice(
      owner,
      form({ ...invoice, dueOn: '2001-01-01', lines: [line('2', '7'), line('1', '1')] }),
    ),
  )
  valueOf(await sendInvoice(owner, invoice))
  expect(codesOf(await updateInvoice(owner, form(invoice)))).toEqual(['invoice.notDraft'])
  expect(codesOf(await deleteInvoice(owner, invoice))).toEqual(['invoice.notDraft'])
  expect(valueOf(await getRevenue(owner))).toMatchObject({
    paid: '0.00',
    outstanding: '15.00',
    overdue: '15.00',
  })

  valueOf(await markInvoicePaid(owner, invoice))
  const revenue = valueOf(await getRevenue(owner))
  expect(revenue).toMatchObject({ paid: '15.00', outstanding: '0.00' })
  expect(revenue.months.at(-1).paid).toBe('15.00')
})

test('each wrong field of an invoice is named', async () => {
  const { owner, form } = await company()
  const { problems } = await createInvoice(
    owner,
    form({ customerId: '', dueOn: '2030-02-30', lines: [line('0', '12,500'), line('', '1e99')] }),
  )
  expect(problems.map(({ field, code }) => `${field} ${code}`)).toEqual([
    'customerId input.required',
    'dueOn input.date',
    'lines.0.quantity invoice.noQuantity',
    'lines.0.unitPrice invoice.badAmount',
    'lines.1.quantity input.required',
    'lines.1.unitPrice invoice.badAmount',
  ])
  expect(codesOf(await createInvoice(owner, form({ lines: [line('1', '-1')] })))).toEqual([
    'invoice.negativeTotal',
  ])
})

test('a customer with invoices cannot be deleted, even in a race', async () => {
  const { owner, customer, form } = await company()
  const results = await Promise.all([createInvoice(owner, form()), deleteCustomer(owner, customer)])
  expect([['customer.hasInvoices'], ['customer.unknown']]).toContainEqual(results.flatMap(codesOf))
})

test("a customer's address can be left as it is, or cleared", async () => {
  const {
    owner,
    customer: { id },
  } = await company()
  await updateCustomer(owner, { id, email: 'a@example.com' })
  expect(valueOf(await updateCustomer(owner, { id, name: 'New' })).email).toBe('a@example.com')
  expect(valueOf(await updateCustomer(owner, { id, email: '' }))).toEqual({
    id,
    name: 'New',
    email: null,
  })
})

test('a viewer reads and cannot write', async () => {
  const { owner, form } = await company()
  const viewer = await makeMember(owner.tenant, 'viewer')
  expect(valueOf(await listCustomers(viewer)).data).toHaveLength(1)
  expect(codesOf(await createInvoice(viewer, form()))).toEqual(['forbidden'])
})

test('search ignores case, and takes wildcards as text', async () => {
  const { owner, draft } = await company()
  for (const name of ['100% Öko', '1000 Oaks', 'a_b', 'a\\b']) await createCustomer(owner, { name })
  const found = async (query) =>
    valueOf(await listCustomers(owner, { query })).data.map(({ name }) => name)
  expect(await found('100%')).toEqual(['100% Öko'])
  expect(await found('öKO')).toEqual(['100% Öko'])
  expect(await found('_')).toEqual(['a_b'])
  expect(await found('\\')).toEqual(['a\\b'])

  await draft()
  await sendInvoice(owner, await draft())
  for (const [query, count] of [
    ['inv-0001', 1],
    ['#1', 1],
    ['first', 2],
    ['99999999999', 0],
  ]) {
    expect(valueOf(await listInvoices(owner, { query })).data).toHaveLength(count)
  }
})

test('paging forwards and backwards shows each row once, among equal names too', async () => {
  const { owner } = await company()
  for (let i = 0; i < 10; i++) await createCustomer(owner, { name: `Name ${i % 3}` })
  const all = valueOf(await listCustomers(owner)).data

  for (const limit of [1, 3, 11]) {
    const turn = async (cursor?) => valueOf(await listCustomers(owner, { limit, cursor }))
    const pages = [await turn()]
    while (pages.at(-1).nextCursor) pages.push(await turn(pages.at(-1).nextCursor))
    expect(pages.flatMap(({ data }) => data)).toEqual(all)

    const back = [pages.at(-1)]
    while (back[0].previousCursor) back.unshift(await turn(back[0].previousCursor))
    expect(back).toEqual(pages)
  }
  expect(codesOf(await listCustomers(owner, { cursor: 'nonsense' }))).toEqual(['input.cursor'])
})
