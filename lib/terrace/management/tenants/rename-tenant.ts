import { z } from 'zod'
import { line } from '@/lib/terrace/foundation/input/fields'
import { ok } from '@/lib/terrace/foundation/results/result'
import { controlOperation } from '@/lib/terrace/kernel/operations/control-operation'
import { runHooks } from '@/lib/terrace/management/lifecycle/lifecycle'

export const tenantName = line(100)

export const renameTenant = controlOperation({
  permission: 'workspace.manage',
  input: z.object({ name: tenantName }),
  before: ({ tenant }, { name }) => runHooks('renamed', tenant, { name, slug: tenant.slug }),
  async run({ db, tenant, record }, { name }) {
    await db.tenant.update({ where: { id: tenant.id }, data: { name }, select: { id: true } })
    await record('workspace.renamed', { from: tenant.name, to: name })
    return ok()
  },
})
