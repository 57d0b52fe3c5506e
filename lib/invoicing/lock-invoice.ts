import { fail, type Result, type WriteContext } from '@/lib/terrace'
import { type Invoice, readInvoice } from './invoice'

/** The invoice, if it has this status. It keeps it until the operation ends. */
export async function lockInvoice(
  context: WriteContext,
  id: string,
  status: 'DRAFT' | 'SENT',
): Promise<Result<Invoice>> {
  await context.lock(`invoice:${id}`)
  const invoice = await readInvoice(context, id)
  if (!invoice.ok || invoice.value.status === status) return invoice
  return fail(status === 'DRAFT' ? 'invoice.notDraft' : 'invoice.notSent')
}
