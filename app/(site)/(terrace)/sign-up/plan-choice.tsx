import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { usePlanWords } from '@/components/plan-words'
import { Choice } from '@/components/ui/choice'
import { FieldErrors } from '@/components/ui/field'
import { defaultPlan } from '@/config/plans'
import { isPlanKey, plansOnSale } from '@/lib/terrace/tenancy/plans/plan'

export function PlanChoice({ chosen = '' }: { chosen?: string }): ReactNode {
  const t = useTranslations('plans')
  const { price, limit } = usePlanWords()
  return (
    <fieldset className="grid gap-1.5">
      <legend className="mb-1.5 font-medium">{t('plan')}</legend>
      <div className="grid gap-2 sm:grid-cols-3">
        {plansOnSale().map((plan) => (
          <Choice
            key={plan.key}
            type="radio"
            name="plan"
            value={plan.key}
            label={plan.name}
            defaultChecked={plan.key === (isPlanKey(chosen) ? chosen : defaultPlan)}
          >
            {price(plan)} {t('perMonth')}
            <br />
            {limit('seats', plan.limits.seats)}
          </Choice>
        ))}
      </div>
      <FieldErrors name="plan" />
    </fieldset>
  )
}
