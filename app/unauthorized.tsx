import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { DeadEnd } from '@/components/dead-end'

export default function Unauthorized(): ReactNode {
  const t = useTranslations('status')
  return (
    <main>
      <DeadEnd
        code="401"
        title={t('unauthorized.title')}
        text={t('unauthorized.text')}
        home={t('home')}
      />
    </main>
  )
}
