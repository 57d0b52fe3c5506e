import { describe } from 'vitest'
import { pgbouncer, usePgBouncer } from '@/tests/support/pgbouncer'

describe.skipIf(!pgbouncer)('through PgBouncer in transaction mode', async () => {
  usePgBouncer({ leastTransactions: 3000 })
  await import('./tenant-data.test')
})
