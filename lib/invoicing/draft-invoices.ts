import { byId, failField, ok, type Result, tenantOperation, type WriteContext } from '@/lib/terrace'
import { readInvoice } from './invoice'
import { invoiceInput, priceLines } from './invoice-input'
import { lockInvoice } from './lock-invoice'

async function checkDraft(
  { db, lock }: WriteContext,
  { customerId: id, total }: { customerId: string; total: string },
): Promise<Result<{ customer: string }>> {
  if (total.startsWith('-')) return failField('lines', 'invoice.negativeTotal')
  await lock(`customer:${id}`) // Against its deletion.
  const customer = await db.customer.findUnique({ where: { id }, select: { name: true } })
  return customer ? ok({ customer: customer.name }) : failField('customerId', 'customer.unknown')
}

export const createInvoice = tenantOperation({
  permission: 'invoices.write',
  limit: 'invoicesPerMonth',
  input: invoiceInput,
  async run(context, { lines, ...fields }) {
    const { rows, total } = priceLines(lines)
    const checked = await checkDraft(context, { ...fields, total })
    if (!checked.ok) return checked

    const { id } = await context.db.invoice.create({
      data: {
        ...fields,
        total,
        currency: context.options.currency,
        lines: { createMany: { data: rows } },
      },
    })
    await context.record('invoice.created', { id, ...checked.value })
    return readInvoice(context, id)
  },
})

/** Changes the fields that are given. `lines` replaces them all. */
export const updateInvoice = tenantOperation({
  permission: 'invoices.write',
  input: invoiceInput.partial().extend(byId.shape),
  async run(context, { id, lines, ...fields }) {
    const draft = await lockInvoice(context, id, 'DRAFT')
    if (!draft.ok) return draft

    const { rows, total } = priceLines(lines ?? draft.value.lines)
    const customerId = fields.customerId ?? draft.value.customer.id
    const checked = await checkDraft(context, { customerId, total })
    if (!checked.ok) return checked

    await context.db.invoice.update({
      where: { id },
      data: { ...fields, total, lines: { deleteMany: {}, createMany: { data: rows } } },
    })
    await context.record('invoice.updated', { id, ...checked.value })
    return readInvoice(context, id)
  },
})

/** Only a draft, which has no number, so the numbers keep no gap. */
export const deleteInvoice = tenantOperation({
  permission: 'invoices.write',
  input: byId,
  async run(context, { id }) {
    const draft = await lockInvoice(context, id, 'DRAFT')
    if (!draft.ok) return draft
    for (const file of draft.value.attachments) await context.files.remove(file.id)
    await context.db.invoice.delete({ where: { id } })
    await context.record('invoice.deleted', { id, customer: draft.value.customer.name })
    return ok()
  },
})
