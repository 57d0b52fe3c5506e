import { control } from '@/lib/terrace/foundation/db/control'

export function isHealthy(): Promise<boolean> {
  return control().$queryRaw`SELECT 1`.then(
    () => true,
    () => false,
  )
}
