import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { usePlanWords } from '@/components/plan-words'
import { Gauge } from '@/components/ui/gauge'
import type { Usage } from '@/lib/terrace/management/plans/get-usage'
import { limitsOf, type Plan } from '@/lib/terrace/tenancy/plans/plan'

export function UsageMeters({ usage, plan }: { usage: Usage; plan: Plan }): ReactNode {
  const t = useTranslations()
  const { amount } = usePlanWords()

  return (
    <div className="grid gap-x-8 gap-y-5 sm:grid-cols-2">
      {limitsOf(plan).map(([name, limit]) => (
        <Gauge
          key={name}
          label={t(`plans.limits.${name}.label`)}
          share={limit === 0 ? 1 : usage[name] / limit}
          figure={t('plan.used', { used: amount(name, usage[name]), limit: amount(name, limit) })}
          warning={usage[name] > limit ? t('plan.over') : undefined}
        />
      ))}
    </div>
  )
}
