import { control } from '@/lib/terrace/foundation/db/control'
import '@/lib/terrace/transport/product/provide' // For start-dev-server.ts.

export function isHealthy(): Promise<boolean> {
  return control().$queryRaw`SELECT 1`.then(
    () => true,
    () => false,
  )
}
