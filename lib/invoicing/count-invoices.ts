import type { TenantDb } from '@/lib/terrace'

/** Those written in this calendar month, in UTC, drafts included. */
export function countInvoicesThisMonth(db: TenantDb): Promise<number> {
  const start = new Date(new Date().toISOString().slice(0, 7))
  return db.invoice.count({ where: { createdAt: { gte: start } } })
}
