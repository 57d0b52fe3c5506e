import { control } from '@/lib/terrace/foundation/db/control'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { recordInControl, type Source } from '@/lib/terrace/kernel/audit/record'
import { findTenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { holdTenant } from './hold-tenant'
import type { Edit } from './protocol'
import { type Relay, startRelay } from './relay'
import { withTenantSession } from './tenant-session'

/** A database client. `run` returns its exit code, and must stop it when `signal` aborts. */
export type Tool = {
  name: string
  editQueries?: Edit
  run: (relay: Relay, signal: AbortSignal) => Promise<number>
}

type Watcher = { onWait: () => void; onOpen: () => void }

/** Runs a tool that can read and write this tenant's rows, and no other's. */
export function inspectTenant(
  source: Source & { tenant: { id: string } },
  tool: Tool,
  { onWait, onOpen }: Watcher,
): Promise<number> {
  const { id } = source.tenant
  return holdTenant(id, onWait, async (signal) => {
    // Read under the lock, since it may have moved during the wait.
    const tenant = await findTenant({ id })
    if (!tenant) throw new SetupError('The tenant has been purged.')
    // A trial, so that a refusal is not left for the tool to word.
    await withTenantSession(tenant, {}, () => Promise.resolve())

    await recordInControl(control(), source, 'workspace.inspected', { tool: tool.name })
    const relay = await startRelay(tenant, signal, tool.editQueries)
    onOpen()
    return tool.run(relay, signal)
  })
}
