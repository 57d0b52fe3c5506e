import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { DialogForm } from '@/components/ui/dialog-form'
import type { Usage } from '@/lib/terrace/management/plans/get-usage'
import type { Plan } from '@/lib/terrace/tenancy/plans/plan'
import { change } from './actions'
import { Differences } from './differences'

type Props = { from: Plan; to: Plan; usage: Usage; isBilled: boolean; paidUntil?: Date }

export function ChangePlan({ from, to, usage, isBilled, paidUntil }: Props): ReactNode {
  const t = useTranslations('plan')
  const { name } = to
  if (from.key === to.key && from.version === to.version) {
    return (
      <Button disabled className="w-full">
        {t('current')}
      </Button>
    )
  }

  function billingTerms(): string {
    if (!isBilled) return t('terms.atOnce')
    if (to.monthlyPrice > 0) return t(paidUntil ? 'terms.prorated' : 'terms.checkout')
    return paidUntil ? t('terms.cancels', { date: paidUntil }) : t('terms.atOnce')
  }

  const isUp = to.monthlyPrice > from.monthlyPrice
  return (
    <DialogForm
      action={change}
      values={{ plan: to.key, version: String(to.version) }}
      variant={isUp ? 'primary' : 'secondary'}
      className="w-full"
      title={t('change.title', { name })}
      text={billingTerms()}
      fields={<Differences from={from} to={to} usage={usage} />}
      submit={t('change.submit')}
    >
      {t(from.key === to.key ? 'newTerms' : isUp ? 'upgrade' : 'downgrade', { name })}
    </DialogForm>
  )
}
