import { z } from 'zod'
import { defaultPlan } from '@/config/plans'
import { accountActor } from '@/lib/access/caller'
import { memberCaller } from '@/lib/access/memberships'
import { type Account, proveAccount } from '@/lib/accounts/accounts'
import { recordInControl } from '@/lib/audit/record'
import { type Attempt, currentAttempt } from '@/lib/auth/attempts'
import { createSignIn } from '@/lib/auth/sign-ins'
import type { Transition } from '@/lib/auth/transition'
import { changePlan, needsPayment } from '@/lib/billing/change-plan'
import { log } from '@/lib/core/log'
import { fromNow, MINUTE } from '@/lib/core/time'
import { control, withControl } from '@/lib/db/control'
import { fail, ok, type Result } from '@/lib/operations/result'
import { type Visitor, visitorOperation } from '@/lib/operations/visitor-operation'
import { planOf } from '@/lib/plans/plan'
import { tenantBySlug } from '@/lib/tenancy/directory'
import { tenantUrl } from '@/lib/tenancy/urls'
import { createTenant } from '@/lib/tenants/create-tenant'
import type { Step } from '@/lib/tenants/steps'
import { subdomain } from '@/lib/tenants/subdomain'

async function build(
  { address }: Visitor,
  { id, email, details }: Attempt<'signUp'>,
  slug: string,
): Promise<Result<unknown>> {
  const unfinished = { id, purpose: 'signUp' }
  await control().attempt.updateMany({ where: unfinished, data: { details: { ...details, slug } } })
  return createTenant({
    slug,
    name: details.workspaceName,
    region: details.region,
    plan: (await needsPayment(planOf(details))) ? defaultPlan : details.plan,
    async founder(db, tenant) {
      // Throws if the attempt is spent, so one proof makes one tenant.
      await db.attempt.update({
        where: unfinished,
        data: {
          purpose: 'signedUp',
          details: { slug, plan: details.plan },
          expiresAt: fromNow(MINUTE),
        },
      })
      const account = await proveAccount(db, email, details)
      const source = { tenant, actor: accountActor(account), address }
      await recordInControl(db, source, 'workspace.created', { name: tenant.name })
      return account
    },
  })
}

/** The workspace, or first the checkout for the plan that was chosen. */
async function nextStop(
  { slug, plan }: Attempt<'signedUp'>['details'],
  founder: Account,
): Promise<string> {
  const tenant = await tenantBySlug(slug)
  const caller = tenant && tenant.plan !== plan && (await memberCaller(tenant, founder))
  if (!caller) return tenantUrl({ slug }, '/')

  const ordered = await changePlan(caller, { plan, next: '/' }).catch((err: unknown) =>
    log().error({ err, tenant: slug }, 'The checkout could not be opened'),
  )
  return (ordered?.ok && ordered.value.payAt) || tenantUrl({ slug }, '/settings/plan')
}

async function arrive(
  visitor: Visitor,
  { email, details }: Attempt<'signedUp'>,
): Promise<Transition> {
  const founder = await proveAccount(control(), email)
  const to = await nextStop(details, founder)
  if (visitor.signIn?.account.email === email) return { to }
  return { to, signInToken: await withControl((db) => createSignIn(db, visitor, founder, 'code')) }
}

/** Safe to repeat, as a reload does. `slug` is for someone who lost theirs to a quicker sign-up. */
export const finishSignUp = visitorOperation({
  input: z.object({ slug: subdomain.optional() }),
  async run(visitor, { slug }) {
    const before = await currentAttempt(visitor)
    const built =
      before?.purpose === 'signUp' && before.provenAt
        ? await build(visitor, before, slug ?? before.details.slug)
        : undefined

    const after = await currentAttempt(visitor)
    if (after?.purpose === 'signedUp') return ok(await arrive(visitor, after))
    return built && !built.ok ? built : fail('code.expired')
  },
})

/** The step that this browser's sign-up has reached. */
export async function signUpProgress(visitor: Visitor): Promise<Step | 'done' | null> {
  const attempt = await currentAttempt(visitor)
  if (attempt?.purpose === 'signedUp') return 'done'
  if (attempt?.purpose !== 'signUp' || !attempt.provenAt) return null
  const tenant = await control().tenant.findUnique({
    where: { slug: attempt.details.slug, status: 'provisioning' },
    select: { step: true },
  })
  return (tenant?.step as Step | null) ?? null
}
