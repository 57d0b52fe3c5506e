import { markInvoicePaid } from '@/lib/invoicing/mark-invoice-paid'
import { invoiceSchema } from '@/lib/invoicing/schemas'
import { restRoute } from '@/lib/terrace/rest'

export const POST = restRoute(markInvoicePaid, {
  summary: 'Mark an invoice as paid',
  output: invoiceSchema,
})
