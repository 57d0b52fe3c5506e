import type { BaseClient } from '@/lib/terrace/config'

/**
 * Your Prisma extensions, for `tenantPrisma` and every `db`: `return prisma.$extends(…)`.
 * Leave the return type to be inferred, since theirs comes from it. See docs/prisma-client.md.
 */
export function extendPrisma(prisma: BaseClient) {
  return prisma
}
