import type { TenantDb } from '@/lib/terrace'

/** Gives the invoice with this running number the reference that its customer sees. */
export type Numbering = (
  db: TenantDb,
  invoice: { number: number; sentOn: string },
) => Promise<string>

const padded = (number: number): string => String(number).padStart(4, '0')

export const runningReference = (number: number): string => `INV-${padded(number)}`

export const numberings: Record<'running' | 'yearly', Numbering> = {
  running: (_db, { number }) => Promise.resolve(runningReference(number)),

  /** Like 2030-0001, from 1 again in each year. */
  async yearly(db, { sentOn }) {
    const prefix = `${sentOn.slice(0, 4)}-`
    return (
      prefix +
      padded((await db.invoice.count({ where: { reference: { startsWith: prefix } } })) + 1)
    )
  },
}
