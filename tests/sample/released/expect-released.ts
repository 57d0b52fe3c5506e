import { expect } from 'vitest'
import { attachFile, getAttachment } from '@/lib/invoicing/attachments'
import { createCustomer, deleteCustomer, updateCustomer } from '@/lib/invoicing/customers'
import { createInvoice, deleteInvoice, updateInvoice } from '@/lib/invoicing/draft-invoices'
import { markInvoicePaid } from '@/lib/invoicing/mark-invoice-paid'
import { sendInvoice } from '@/lib/invoicing/send-invoice'
import { systemCaller } from '@/lib/terrace/kernel/access/caller'
import { readAuditLog } from '@/lib/terrace/management/audit-log/read-audit-log'
import { valueOf } from '@/tests/support/factories'
import { released } from './load-installation'
import { readAnswers, readRows } from './read-state'

/** The tenant holds what the release wrote, and answers as the release did. */
export async function expectWhole(tenant, { rows, answers, actions }) {
  expect(await readRows(tenant, released.columns)).toEqual(rows)
  expect(await readAnswers(tenant)).toEqual(answers)
  const log = valueOf(await readAuditLog(systemCaller(tenant))).data.map(({ action }) => action)
  expect(log.slice(-actions.length)).toEqual(actions)
}

/** Changes the released rows, and adds new ones that refer to them. */
export async function expectWritable(caller, { answers: { customers, invoices } }) {
  const run = async (operation, input) => valueOf(await operation(caller, input))
  const withStatus = (wanted) => invoices.find(({ status }) => status === wanted)
  const lines = [{ description: 'Later work', quantity: 2, unitPrice: '1.25' }]
  const file = Buffer.from([1, 0, 255])

  await run(updateCustomer, { id: customers[0].id, name: 'Renamed' })
  await run(deleteCustomer, await run(createCustomer, { name: 'Passing' }))
  await run(markInvoicePaid, withStatus('SENT'))

  const { id } = withStatus('DRAFT')
  expect(await run(updateInvoice, { id, lines })).toMatchObject({ total: '2.50' })
  const attached = await run(attachFile, { id, file, fileName: 'later.bin' })
  expect(await run(getAttachment, attached)).toMatchObject({ bytes: file })
  await run(deleteInvoice, { id })

  const next = await run(createInvoice, { customerId: customers[0].id, dueOn: '2030-01-31', lines })
  expect(await run(sendInvoice, next)).toMatchObject({ number: 3, customer: { name: 'Renamed' } })
}
