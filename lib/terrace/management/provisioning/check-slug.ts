import { product } from '@/lib/terrace/foundation/core/product'
import { control, type ControlDb, controlPool } from '@/lib/terrace/foundation/db/control'
import { isLocked } from '@/lib/terrace/foundation/db/locks'
import { failField, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { slugProblem } from '@/lib/terrace/tenancy/tenants/slug'
import { slugLock } from '@/lib/terrace/tenancy/tenants/slug-lock'

/** Whether a new tenant could have this slug now. One left by a sign-up that died is free. */
export async function checkSlug(slug: string, forTenant?: string): Promise<Result> {
  const problem = slugProblem(slug)
  if (problem) return failField('slug', problem)

  const holder = await control().tenant.findUnique({ where: { slug }, select: { status: true } })
  const isTaken =
    holder &&
    (!['provisioning', 'discarding'].includes(holder.status) ||
      (await isLocked(controlPool(), slugLock(slug))))
  return isTaken ||
    (await isAlias(slug, forTenant)) ||
    (await isHeldByOther(control(), slug, forTenant))
    ? failField('slug', 'slug.taken')
    : ok()
}

/** Whether another tenant had this slug until lately. */
export async function isHeldByOther(
  db: ControlDb,
  slug: string,
  tenantId?: string,
): Promise<boolean> {
  const where = { slug, expiresAt: { gt: new Date() }, NOT: { tenantId } }
  return (await db.formerSlug.count({ where })) > 0
}

/** Whether a further store leads this slug to another tenant. */
export async function isAlias(value: string, tenantId?: string): Promise<boolean> {
  const { stores } = await product()
  for (const { find } of stores.filter(({ name }) => name !== 'database')) {
    const found = await find({ kind: 'slug', value })
    if (found && found.id !== tenantId) return true
  }
  return false
}
