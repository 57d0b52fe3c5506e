import { vi } from 'vitest'
import { isolations } from '@/lib/terrace/foundation/db/placement'
import { setUpInstallation } from '@/tests/support/installation'
import { describeLeaks } from './suite'

vi.mock('@/lib/terrace/tenancy/migrations/read-migrations', async (original) =>
  (await import('@/tests/support/added-migrations')).withAdded(original),
)

setUpInstallation()

for (const isolation of isolations) describeLeaks(isolation)
