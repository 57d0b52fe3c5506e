import { PrismaPg } from '@prisma/adapter-pg'
import pg from 'pg'
import { PrismaClient } from '@/lib/db/generated/tenant/client'
import { summaryFields } from '@/lib/invoicing/invoice'
import { singleton } from '@/lib/terrace/foundation/core/singleton'
import type { TenantDb } from '@/lib/terrace/foundation/db/with-tenant'
import { env } from '@/lib/terrace/foundation/env'

// The sample's list of invoices, with nothing of Terrace around it.

export const PLAIN_SCHEMA = 'plain'

export const plainClient = singleton('plain-client', () => {
  const pool = new pg.Pool({
    connectionString: env('DATABASE_URL'),
    max: env('DATABASE_POOL_SIZE'),
  })
  const client = new PrismaClient({ adapter: new PrismaPg(pool, { schema: PLAIN_SCHEMA }) })
  // It lacks the extensions of config/prisma.ts, which no benchmark calls.
  return client as unknown as Pick<TenantDb, 'invoice'>
})

export function firstInvoices(db: Pick<TenantDb, 'invoice'>, take: number): Promise<unknown[]> {
  return db.invoice.findMany({
    select: summaryFields,
    orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
    take,
  })
}
