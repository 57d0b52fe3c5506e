// What product code takes from Prisma besides a client: `Prisma.sql`, errors, enums and types.

export type { BaseClient } from './base-client'
export { Prisma } from './generated/tenant/client'
export * from './generated/tenant/enums'
