// A file of cases is optional. With one, the walk also runs the operations with real input.

import { attachFile } from '@/lib/invoicing/attachments'
import { createCustomer } from '@/lib/invoicing/customers'
import { createInvoice } from '@/lib/invoicing/draft-invoices'
import { sendInvoice } from '@/lib/invoicing/send-invoice'
import { everyone, none, the, writers } from './roles'

const draft = async (make) => ({
  customerId: await make.customer(),
  dueOn: '2030-01-31',
  lines: [{ description: 'Work', quantity: '1', unitPrice: '10' }],
})
const upload = async (make) => ({
  id: await make.draft(),
  file: Buffer.from('Terms'),
  fileName: 'terms.txt',
})

export const cases = {
  listCustomers: { allowed: everyone, input: none },
  getCustomer: { allowed: everyone, input: the('customer') },
  createCustomer: { allowed: writers, input: () => ({ name: 'New' }) },
  updateCustomer: {
    allowed: writers,
    input: async (make) => ({ id: await make.customer(), name: 'Changed' }),
  },
  deleteCustomer: { allowed: writers, input: the('customer') },
  getRevenue: { allowed: everyone, input: none },
  listInvoices: { allowed: everyone, input: none },
  listInvoicesAcrossSubTenants: { allowed: everyone, input: none },
  getInvoice: { allowed: everyone, input: the('draft') },
  createInvoice: { allowed: writers, input: draft },
  updateInvoice: {
    allowed: writers,
    input: async (make) => ({ id: await make.draft(), note: 'Changed' }),
  },
  deleteInvoice: { allowed: writers, input: the('draft') },
  sendInvoice: { allowed: writers, input: the('draft') },
  attachFile: { allowed: writers, input: upload },
  getAttachment: { allowed: everyone, input: the('attachment') },
  removeAttachment: { allowed: writers, input: the('attachment') },
  resendInvoice: { allowed: writers, input: the('sentInvoice') },
  voidInvoice: { allowed: writers, input: the('sentInvoice') },
  createInvoiceLink: { allowed: writers, input: the('sentInvoice') },
  revokeInvoiceLinks: { allowed: writers, input: the('sentInvoice') },
  countInvoiceLinks: { allowed: everyone, input: the('sentInvoice') },
  markInvoicePaid: { allowed: writers, input: the('sentInvoice') },
}

export const publicEntries = [
  'getLinkedInvoice',
  'getLinkedAttachment',
  '/invoice/[token]',
  '/invoice/[token]/[id]',
]

export const things = ({ run, make }) => ({
  customer: () => run(createCustomer, { name: 'Customer', email: 'customer@example.com' }),
  draft: async () => run(createInvoice, await draft(make)),
  sentInvoice: async () => run(sendInvoice, { id: await make.draft() }),
  attachment: async () => run(attachFile, await upload(make)),
})
