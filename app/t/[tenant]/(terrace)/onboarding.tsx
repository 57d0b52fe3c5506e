import { clsx } from 'clsx'
import { Check, ChevronRight } from 'lucide-react'
import { useTranslations } from 'next-intl'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { ActionButton } from '@/components/ui/action-button'
import { Card } from '@/components/ui/card'
import { Link } from '@/components/ui/link'
import { getOnboarding, type Step } from '@/lib/terrace/management/onboarding/onboarding'
import { can, currentCaller } from '@/lib/terrace/transport/web/current-caller'
import { load } from '@/lib/terrace/transport/web/load'
import { hideSteps } from './actions'

function StepLink({ name, href, isDone, number }: Step & { number: number }): ReactNode {
  const t = useTranslations('onboarding')
  return (
    <Link
      href={href}
      className="flex items-center gap-3 px-5 py-3 -outline-offset-2 hover:bg-subtle"
    >
      <span
        className={clsx(
          'grid size-6 shrink-0 place-items-center rounded-full text-xs font-medium',
          isDone ? 'bg-brand text-white' : 'border border-edge text-muted',
        )}
      >
        {isDone ? <Check className="size-3.5" role="img" aria-label={t('done')} /> : number}
      </span>
      <span className="min-w-0 grow">
        <span className={clsx('block font-medium', isDone && 'text-muted line-through')}>
          {t(`steps.${name}.title`)}
        </span>
        {!isDone && <span className="text-muted">{t(`steps.${name}.text`)}</span>}
      </span>
      <ChevronRight className="size-4 shrink-0 text-muted" aria-hidden />
    </Link>
  )
}

export async function Onboarding(): Promise<ReactNode> {
  const t = await getTranslations('onboarding')
  const steps = (await can(getOnboarding.permission)) ? await load(getOnboarding) : []
  if (steps.length === 0) return null

  const { tenant } = await currentCaller()
  const done = steps.filter(({ isDone }) => isDone).length
  return (
    <Card
      flush
      className="overflow-hidden"
      title={t('title', { name: tenant.name })}
      description={t('text', { done, count: steps.length })}
      actions={
        <ActionButton action={hideSteps} variant="quiet" small>
          {t('hide')}
        </ActionButton>
      }
    >
      <ol className="divide-y">
        {steps.map((step, index) => (
          <li key={step.name}>
            <StepLink {...step} number={index + 1} />
          </li>
        ))}
      </ol>
    </Card>
  )
}
