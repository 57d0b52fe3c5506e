import { vi } from 'vitest'
import { isolations } from '@/lib/terrace/foundation/db/placement'
import { describeLeaks } from '@/tests/isolation/leaks/suite'
import { onCitus, setUpCluster } from './set-up'

vi.mock('@/lib/terrace/tenancy/migrations/read-migrations', async (original) =>
  (await import('@/tests/support/added-migrations')).withAdded(original),
)

onCitus('plain models', () => {
  setUpCluster()
  for (const isolation of isolations) describeLeaks(isolation, { shard: 'citus' })
  describeLeaks('schema', { shard: 'citus', isDistributed: true })
})
