import { z } from 'zod'
import { day, id, line, optional, paragraphs, problem } from '@/lib/terrace'
import { lineAmount, parseAmount, sum } from './money'

export const MAX_LINES = 200

function amount(max: number): z.ZodType<string> {
  return z
    .union([z.string(), z.number()])
    .transform(String)
    .refine((text) => text.trim() !== '', problem('input.required'))
    .refine((text) => parseAmount(text) !== undefined, problem('invoice.badAmount'))
    .transform((text) => parseAmount(text) ?? text)
    .refine((text) => Math.abs(Number(text)) <= max, problem('input.tooBig', { max }))
}

const lineInput = z.object({
  description: line(500),
  quantity: amount(1_000_000).refine((text) => Number(text) > 0, problem('invoice.noQuantity')),
  /** Negative for a discount. */
  unitPrice: amount(1_000_000_000),
})

export const invoiceInput = z.object({
  customerId: id,
  dueOn: day,
  note: optional(paragraphs(2000)),
  lines: z.array(lineInput).min(1).max(MAX_LINES),
})

type Line = z.output<typeof lineInput>

export function priceLines(lines: Line[]): {
  total: string
  rows: (Line & { position: number; amount: string })[]
} {
  const rows = lines.map((line, position) => ({ ...line, position, amount: lineAmount(line) }))
  return { rows, total: sum(rows.map(({ amount }) => amount)) }
}
