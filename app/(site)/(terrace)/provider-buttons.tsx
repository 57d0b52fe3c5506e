import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { FileLink } from '@/components/ui/link'
import { withQuery } from '@/lib/terrace/foundation/core/paths'
import { socialProviders } from '@/lib/terrace/identity/providers/social'

export function ProviderButtons({ next }: { next?: string }): ReactNode {
  const t = useTranslations('signIn')
  return socialProviders().map(({ id, name }) => (
    <FileLink key={id} href={withQuery(`/auth/social/${id}`, { next })}>
      {t('with', { provider: name })}
    </FileLink>
  ))
}
