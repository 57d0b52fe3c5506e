import type { BaseClient } from '@/lib/terrace/config'

export function extendPrisma(prisma: BaseClient) {
  return prisma
}
