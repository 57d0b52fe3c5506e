import { product } from '@/lib/terrace/foundation/core/product'
import { control } from '@/lib/terrace/foundation/db/control'
import { isProduction } from '@/lib/terrace/foundation/env'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import { verifyAccount } from '@/lib/terrace/identity/accounts/accounts'
import { hashPassword } from '@/lib/terrace/identity/auth/passwords'
import { onTrial, planColumns } from '@/lib/terrace/management/plans/set-plan'
import { createTenant } from '@/lib/terrace/management/provisioning/create-tenant'
import { isPlanKey, planOf } from '@/lib/terrace/tenancy/plans/plan'
import { tenantBySlug } from '@/lib/terrace/tenancy/tenants/directory'

/** Whether the database is empty, or has had the demo before. */
export async function suitsDemo(): Promise<boolean> {
  const { demoTenants } = await product()
  const email = { in: demoTenants.map(({ owner }) => owner.email) }
  const { account } = control()
  return (await account.count()) === 0 || (await account.count({ where: { email } })) > 0
}

/** Makes the demo tenants that are missing, and counts them. One whose plan has a trial starts on it. */
export async function seedDemo(password: string): Promise<number> {
  if (isProduction()) throw new SetupError('Demo accounts are for development only.')

  const { demoTenants, addSampleData } = await product()
  let count = 0
  for (const [index, { owner, ...tenant }] of demoTenants.entries()) {
    if (await tenantBySlug(tenant.slug)) continue
    if (!isPlanKey(tenant.plan))
      throw new SetupError(
        `config/demo.ts names the plan "${String(tenant.plan)}", which config/plans.ts lacks.`,
      )
    const profile = { name: owner.name, passwordHash: await hashPassword(password) }
    const created = await createTenant({
      ...tenant,
      async founder(db, { id }) {
        const plan = planOf(tenant)
        if (plan.trial)
          await db.tenant.updateMany({ where: { id }, data: planColumns(onTrial(plan)) })
        return verifyAccount(db, owner.email, profile)
      },
      populate: (db) => addSampleData(db, index),
    })
    if (!created.ok) {
      const reasons = describeProblems(created.problems)
      throw new SetupError(`The demo tenant ${tenant.slug} could not be made. ${reasons}`)
    }
    count++
  }
  return count
}
