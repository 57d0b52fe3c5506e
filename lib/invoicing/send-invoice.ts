import { byId, tenantOperation } from '@/lib/terrace'
import { readInvoice, today } from './invoice'
import { lockInvoice } from './lock-invoice'
import { mailInvoice } from './mail-invoice'

export const sendInvoice = tenantOperation({
  permission: 'invoices.write',
  input: byId,
  async run(context, { id }) {
    const { db, lock, record, enqueue, services, options } = context
    const draft = await lockInvoice(context, id, 'DRAFT')
    if (!draft.ok) return draft

    // A sequence would skip a number at every rollback.
    await lock('invoice-numbers')
    const { _max } = await db.invoice.aggregate({ _max: { number: true } })
    const number = (_max.number ?? 0) + 1

    const reference = await services.invoiceNumbering(db, { number, sentOn: today(options) })
    await db.invoice.update({
      where: { id },
      data: { number, reference, status: 'SENT', sentAt: new Date() },
    })
    await record('invoice.sent', { id, number: reference })
    if (draft.value.customer.email) await enqueue(mailInvoice, { id })
    return readInvoice(context, id)
  },
})
