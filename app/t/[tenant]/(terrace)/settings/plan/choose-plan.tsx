import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { ButtonLink } from '@/components/ui/link'
import { withQuery } from '@/lib/terrace/foundation/core/paths'
import type { Billing } from '@/lib/terrace/management/billing/manage-billing'
import { isOn, type Plan, planKeys, planOf } from '@/lib/terrace/tenancy/plans/plan'
import { type Interval, priceOf } from '@/lib/terrace/tenancy/plans/prices'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'

type Props = { tenant: Tenant; billing: Billing; plan: Plan; interval: Interval }
type Label = 'subscribe' | 'newTerms' | 'upgrade' | 'downgrade' | `payBy.${Interval}`

/** Undefined if there is nothing to change. */
function labelOf({ tenant, billing: { period }, plan, interval }: Props): Label | undefined {
  if (plan.contactUrl) return undefined
  if (tenant.isLapsed) return 'subscribe'
  const current = planOf(tenant)
  if (plan.key !== current.key) {
    const isUp = planKeys.indexOf(plan.key) > planKeys.indexOf(current.key)
    return isUp ? 'upgrade' : 'downgrade'
  }
  if (tenant.trialEndsAt && !period) return 'subscribe'
  if (!isOn(tenant, plan)) return 'newTerms'
  const sold = priceOf(plan, interval)?.interval
  return period && sold && sold !== period.interval ? `payBy.${sold}` : undefined
}

export function ChoosePlan(props: Props): ReactNode {
  const t = useTranslations('plan')
  const { plan, interval } = props
  const label = labelOf(props)
  if (!label) return <Button disabled>{t('current')}</Button>
  return (
    <ButtonLink
      href={withQuery('/settings/plan/change', { plan: plan.key, interval })}
      prefetch={false} // That page asks the billing provider for a quote.
      variant={label === 'downgrade' ? 'secondary' : 'primary'}
    >
      {t(label, { name: plan.name })}
    </ButtonLink>
  )
}
