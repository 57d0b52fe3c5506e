'use server'

import { attachFile, removeAttachment } from '@/lib/invoicing/attachments'
import { listCustomers } from '@/lib/invoicing/customers'
import { createInvoice, deleteInvoice, updateInvoice } from '@/lib/invoicing/draft-invoices'
import { createInvoiceLink, revokeInvoiceLinks } from '@/lib/invoicing/invoice-links'
import { markInvoicePaid } from '@/lib/invoicing/mark-invoice-paid'
import { resendInvoice, sendInvoice } from '@/lib/invoicing/send-invoice'
import { voidInvoice } from '@/lib/invoicing/void-invoice'
import { confirming, formAction } from '@/lib/terrace/web'

export const create = formAction(createInvoice, { redirect: ({ id }) => `/invoices/${id}` })
export const update = formAction(updateInvoice, {
  redirect: ({ id }) => confirming(`/invoices/${id}`, 'saved'),
})
export const remove = formAction(deleteInvoice, {
  redirect: () => confirming('/invoices', 'deleted'),
})
export const send = formAction(sendInvoice, {
  message: (t, { reference, customer }) =>
    t(`invoices.${customer.email ? 'send' : 'issue'}.done`, { number: reference ?? '' }),
})
export const resend = formAction(resendInvoice, {
  message: (t, { reference }) => t('invoices.send.done', { number: reference ?? '' }),
})
export const markVoid = formAction(voidInvoice, { message: (t) => t('invoices.void.done') })
export const markPaid = formAction(markInvoicePaid, { message: (t) => t('invoices.markPaid.done') })
export const findCustomers = formAction(listCustomers, {
  reply: ({ data }) => data.map(({ id, name }) => ({ value: id, label: name })),
  keepsPage: true,
})
export const attach = formAction(attachFile, { message: (t) => t('invoices.files.attached') })
export const detach = formAction(removeAttachment, { message: (t) => t('invoices.files.removed') })
export const createLink = formAction(createInvoiceLink, { reply: ({ url }) => url })
export const revokeLinks = formAction(revokeInvoiceLinks, {
  message: (t) => t('invoices.links.revoked'),
})
