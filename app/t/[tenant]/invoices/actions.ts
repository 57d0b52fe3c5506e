'use server'

import { attachFile, removeAttachment } from '@/lib/invoicing/attachments'
import { listCustomers } from '@/lib/invoicing/customers'
import { createInvoice, deleteInvoice, updateInvoice } from '@/lib/invoicing/draft-invoices'
import { markInvoicePaid } from '@/lib/invoicing/mark-invoice-paid'
import { sendInvoice } from '@/lib/invoicing/send-invoice'
import { formAction } from '@/lib/terrace/web'

export const create = formAction(createInvoice, { redirect: ({ id }) => `/invoices/${id}` })
export const update = formAction(updateInvoice, { redirect: ({ id }) => `/invoices/${id}` })
export const remove = formAction(deleteInvoice, { redirect: () => '/invoices' })
export const send = formAction(sendInvoice, {
  message: (t, { reference }) => t('invoices.send.done', { number: reference ?? '' }),
})
export const markPaid = formAction(markInvoicePaid, { message: (t) => t('invoices.markPaid.done') })
export const findCustomers = formAction(listCustomers, {
  reply: ({ data }) => data.map(({ id, name }) => ({ value: id, label: name })),
  keepsPage: true,
})
export const attach = formAction(attachFile)
export const detach = formAction(removeAttachment)
