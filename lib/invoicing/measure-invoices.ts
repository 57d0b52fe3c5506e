import type { Metrics, TenantDb } from '@/lib/terrace'

export async function measureInvoices(db: TenantDb, currency: string): Promise<Metrics> {
  const [row] = await db.$queryRaw<[Metrics]>`
    SELECT count(*)::text AS invoices,
      coalesce(sum(total) FILTER (WHERE status = 'PAID' AND currency = ${currency}), 0)::text AS paid,
      coalesce(sum(total) FILTER (WHERE status = 'SENT' AND currency = ${currency}), 0)::text AS outstanding
    FROM invoices`
  return row
}
