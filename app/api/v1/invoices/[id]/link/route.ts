import { z } from 'zod'
import { createInvoiceLink, revokeInvoiceLinks } from '@/lib/invoicing/invoice-links'
import { restRoute } from '@/lib/terrace/rest'

export const POST = restRoute(createInvoiceLink, {
  summary: 'Make a link that opens an issued invoice without an account',
  output: z.object({ url: z.string() }),
  creates: true,
})

export const DELETE = restRoute(revokeInvoiceLinks, { summary: "Revoke all of an invoice's links" })
