import { useFormatter, useTranslations } from 'next-intl'
import { brand } from '@/config/brand'
import type { Translator } from '@/lib/terrace/foundation/i18n/translate'
import { type Limit, limitsOf, type Plan } from '@/lib/terrace/tenancy/plans/plan'
import { formatBytes } from './format-bytes'

type Words = {
  price: (plan: Plan) => string
  /** A limit or its use, as a number. */
  amount: (name: Limit, value: number) => string
  /** The same as a phrase, like "25 seats". */
  limit: (name: Limit, value: number) => string
  points: (plan: Plan) => string[]
}

/** A plan's terms in words. */
export function planWords(t: Translator, format: ReturnType<typeof useFormatter>): Words {
  const amount: Words['amount'] = (name, value) => {
    if (value === Infinity) return t('plans.unlimited')
    return name === 'storage' ? formatBytes(format, value) : format.number(value)
  }
  const limit: Words['limit'] = (name, value) =>
    t(`plans.limits.${name}.phrase`, { amount: amount(name, value), count: Math.min(value, 1e9) })

  return {
    amount,
    limit,
    price: ({ monthlyPrice }) =>
      format.number(monthlyPrice, {
        style: 'currency',
        currency: brand.currency,
        trailingZeroDisplay: 'stripIfInteger',
      }),
    points: (plan) => [
      ...limitsOf(plan).map((each) => limit(...each)),
      t(`plans.isolation.${plan.isolation}`),
      ...plan.features.map((feature) => t(`plans.features.${feature}`)),
    ],
  }
}

export function usePlanWords(): Words {
  return planWords(useTranslations(), useFormatter())
}
