import { type Numbering, numberings } from '@/lib/invoicing/numbering'
import type { Options } from '@/lib/terrace'

/** Services whose implementation depends on an option, and so on the plan or the tenant. */
export function services(options: Options): { invoiceNumbering: Numbering } {
  return { invoiceNumbering: numberings[options.invoiceNumbering] }
}
