import { deleteInvoice, updateInvoice } from '@/lib/invoicing/draft-invoices'
import { getInvoice } from '@/lib/invoicing/read-invoices'
import { invoiceSchema } from '@/lib/invoicing/schemas'
import { restRoute } from '@/lib/terrace/rest'

const output = invoiceSchema

export const GET = restRoute(getInvoice, { summary: 'Get an invoice', output })
export const PATCH = restRoute(updateInvoice, { summary: 'Change a draft', output })
export const DELETE = restRoute(deleteInvoice, { summary: 'Delete a draft' })
