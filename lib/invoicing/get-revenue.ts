import { noInput, ok, tenantQuery } from '@/lib/terrace'
import { today, toDay } from './invoice'
import { sum } from './money'

const MONTHS = 12

export type MonthlyRevenue = { month: Date; paid: string }

/** What was paid in each of the last twelve months, and what is still owed. */
export const getRevenue = tenantQuery({
  permission: 'invoices.read',
  input: noInput,
  async run({ db, options }) {
    const { currency, timeZone } = options
    const now = new Date(today(options))
    const starts = Array.from(
      { length: MONTHS },
      (_, i) => new Date(Date.UTC(now.getUTCFullYear(), now.getUTCMonth() - MONTHS + 1 + i)),
    )
    const rows = await db.$queryRaw<{ month: string; paid: string }[]>`
      SELECT to_char(paid_at AT TIME ZONE ${timeZone}, 'YYYY-MM-01') AS month, sum(total)::text AS paid
      FROM invoices WHERE paid_at >= ${starts[0]}::timestamptz - interval '1 day' AND currency = ${currency} GROUP BY 1`
    const months: MonthlyRevenue[] = starts.map((month) => ({
      month,
      paid: rows.find((row) => row.month === toDay(month))?.paid ?? '0.00',
    }))

    async function owed(dueBefore?: Date): Promise<string> {
      const { _sum } = await db.invoice.aggregate({
        where: { status: 'SENT', currency, dueOn: { lt: dueBefore } },
        _sum: { total: true },
      })
      return _sum.total?.toFixed(2) ?? '0.00'
    }

    return ok({
      currency,
      months,
      paid: sum(months.map(({ paid }) => paid)),
      outstanding: await owed(),
      overdue: await owed(now),
    })
  },
})
