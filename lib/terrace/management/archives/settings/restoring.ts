import type { z } from 'zod'
import type { ControlDb } from '@/lib/terrace/foundation/db/control'
import { parseInput } from '@/lib/terrace/foundation/input/parse-input'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import type { Problem } from '@/lib/terrace/foundation/results/result'
import { assignableRoles } from '@/lib/terrace/kernel/access/roles'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'

/** The transaction in which a tenant gets its settings back. */
export type Restoring = {
  db: ControlDb
  tenant: Tenant
  isCopy: boolean
  /** Tells whoever restores what is left to do, or differs from the archive. */
  note: (code: Problem['code'], params?: Problem['params']) => void
}

export function leaveOut({ note }: Restoring, name: string, problems: Problem[]): void {
  note('restored.leftOut', { name: name.slice(0, 200), reason: describeProblems(problems) })
}

/** Anyone may have edited an archive, so what a form would refuse is left out. */
export function accepted<T>(
  restoring: Restoring,
  name: string,
  schema: z.ZodType<T>,
  value: unknown,
): T | undefined {
  const parsed = parseInput(schema, value)
  if (!parsed.ok) leaveOut(restoring, name, parsed.problems)
  return parsed.ok ? parsed.value : undefined
}

/** Returns a function that finds the role which a group or a provider gives, if a form would offer it. */
export async function roleFinder({
  db,
  tenant,
  note,
}: Restoring): Promise<(key: string | null, giver: string) => string | null> {
  const roles = await assignableRoles(tenant, db)
  return (key, name) => {
    const role = roles.find((each) => each.key === key)
    if (key && !role) note('restored.noRole', { name, role: key })
    return role?.id ?? null
  }
}
