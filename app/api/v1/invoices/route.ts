import { createInvoice } from '@/lib/invoicing/draft-invoices'
import { listInvoices } from '@/lib/invoicing/read-invoices'
import { invoiceSchema, invoiceSummarySchema } from '@/lib/invoicing/schemas'
import { listOf, restRoute } from '@/lib/terrace/rest'

export const GET = restRoute(listInvoices, {
  summary: 'List invoices',
  output: listOf(invoiceSummarySchema),
})

export const POST = restRoute(createInvoice, {
  summary: 'Write a draft',
  output: invoiceSchema,
  creates: true,
})
