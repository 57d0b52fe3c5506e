import { describe, vi } from 'vitest'
import { isolations } from '@/lib/terrace/foundation/db/placement'
import { setUpInstallation } from '@/tests/support/installation'
import { pgbouncer, usePgBouncer } from '@/tests/support/pgbouncer'
import { describeLeaks } from './suite'

vi.mock('@/lib/terrace/tenancy/migrations/read-migrations', async (original) =>
  (await import('@/tests/support/added-migrations')).withAdded(original),
)

describe.skipIf(!pgbouncer)('through PgBouncer in transaction mode', () => {
  usePgBouncer({ leastTransactions: 100 })
  setUpInstallation()
  for (const isolation of isolations) describeLeaks(isolation)
})
