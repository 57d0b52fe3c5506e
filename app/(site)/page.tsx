import { ChartColumn, FileText, ShieldCheck, Users } from 'lucide-react'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { PlanCards } from '@/components/plan-cards'
import { Card } from '@/components/ui/card'
import { ButtonLink } from '@/components/ui/link'
import { Street } from './street'

const features = [
  ['invoices', FileText], // sample
  ['revenue', ChartColumn], // sample
  ['roles', Users],
  ['walls', ShieldCheck],
] as const

export default async function LandingPage(): Promise<ReactNode> {
  const t = await getTranslations('landing')
  return (
    <div className="grid grid-cols-1 gap-16">
      <section className="grid grid-cols-1 justify-items-center gap-5 text-center">
        <h1 className="max-w-2xl text-4xl font-semibold tracking-tight text-balance sm:text-5xl">
          {t('title')}
        </h1>
        <p className="max-w-xl text-lg text-pretty text-muted">{t('text')}</p>
        <div className="flex flex-wrap justify-center gap-2">
          <ButtonLink href="/sign-up" variant="primary">
            {t('start')}
          </ButtonLink>
          <ButtonLink href="/pricing">{t('seePricing')}</ButtonLink>
        </div>
        <Street />
      </section>

      <div className="grid gap-4 sm:grid-cols-2">
        {features.map(([key, Icon]) => (
          <Card key={key}>
            <Icon className="mb-3 size-5 text-accent-ink" aria-hidden />
            <h2 className="text-[15px] font-semibold">{t(`features.${key}.title`)}</h2>
            <p className="mt-1 text-muted">{t(`features.${key}.text`)}</p>
          </Card>
        ))}
      </div>

      <section className="grid gap-8">
        <h2 className="text-center text-2xl font-semibold tracking-tight">{t('plans')}</h2>
        <PlanCards />
      </section>
    </div>
  )
}
