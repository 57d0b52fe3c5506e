import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { PlanCards } from '@/components/plan-cards'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'

export const generateMetadata = pageTitle('site.pricing')

export default async function PricingPage(): Promise<ReactNode> {
  const t = await getTranslations()
  return (
    <div className="grid gap-10">
      <header className="text-center">
        <h1 className="text-4xl font-semibold tracking-tight">{t('site.pricing')}</h1>
        <p className="mt-3 text-lg text-muted">{t('plans.intro')}</p>
      </header>
      <PlanCards />
    </div>
  )
}
