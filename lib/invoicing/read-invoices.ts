import { z } from 'zod'
import {
  acrossSubTenants,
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

/** By number, as in `7`, `#7` or `INV-0007`, or by the customer's name, as issued or as it is now. */
function matching(query: string): Models.InvoiceWhereInput[] {
  if (!query) return []
  const number = /^(?:inv\p{Pd}?|#)?(\d{1,9})$/iu.exec(query.normalize('NFKC'))?.[1]
  return [
    {
      OR: [
        { reference: containing(query) },
        { customerName: containing(query) },
        ...(number ? [{ number: Number(number) }] : []),
      ],
    },
    { customer: { name: containing(query) } },
  ]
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
    const page = await newestFirst.page(
      input,
      (window) =>
        db.invoice.findMany({
          ...window,
          where: {
            AND: [window.where, inState, { customerId }],
          },
          select: summaryFields,
        }),
      { anyOf: matching(query) },
    )
    return ok(mapPage(page, (row) => toSummary(row, day)))
  },
})

export const listInvoicesAcrossSubTenants = acrossSubTenants(listInvoices, newestFirst)

export const getInvoice = tenantQuery({
  permission: 'invoices.read',
  input: byId,
  run: (context, { id }) => readInvoice(context, id),
})
