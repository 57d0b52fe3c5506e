import { z } from 'zod'
import {
  byId,
  containing,
  mapPage,
  type Models,
  newestFirst,
  ok,
  optional,
  tenantQuery,
  text,
} from '@/lib/terrace'
import { readInvoice, statuses, summaryFields, today, toSummary } from './invoice'

/** By customer, or by number as in `7`, `#7` or `INV-0007`. */
function matching(query: string): Models.InvoiceWhereInput {
  if (!query) return {}
  const number = /^(?:inv-?|#)?(\d{1,9})$/i.exec(query)?.[1]
  return {
    OR: [
      { customer: { name: containing(query) } },
      { reference: containing(query) },
      ...(number ? [{ number: Number(number) }] : []),
    ],
  }
}

export const listInvoices = tenantQuery({
  permission: 'invoices.read',
  input: z.object({
    ...newestFirst.input,
    query: text(200).default(''),
    status: optional(z.enum([...statuses, 'OVERDUE'])),
    customerId: z.uuid().optional(),
  }),
  async run({ db, options }, { query, status, customerId, ...input }) {
    const day = today(options)
    const inState =
      status === 'OVERDUE'
        ? ({ status: 'SENT', dueOn: { lt: new Date(day) } } as const)
        : { status: status ?? undefined }
    const page = await newestFirst.page(input, (window) =>
      db.invoice.findMany({
        ...window,
        where: {
          AND: [window.where, matching(query), inState, { customerId }],
        },
        select: summaryFields,
      }),
    )
    return ok(mapPage(page, (row) => toSummary(row, day)))
  },
})

export const getInvoice = tenantQuery({
  permission: 'invoices.read',
  input: byId,
  run: (context, { id }) => readInvoice(context, id),
})
