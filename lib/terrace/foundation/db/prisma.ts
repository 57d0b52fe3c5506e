// What product code takes from Prisma besides a client: `Prisma.sql`, errors, enums and types.

export type { BaseClient } from './base-client'
export { Prisma } from '@/lib/db/generated/tenant/client'
export * from '@/lib/db/generated/tenant/enums'
