import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { ActionButton } from '@/components/ui/action-button'
import { FileLink } from '@/components/ui/link'
import { Titled } from '@/components/ui/titled'
import { socialName, socialProviders } from '@/lib/terrace/identity/providers/social'
import { unlink } from './actions'

/** The providers on offer, and those that were linked before the app dropped them. */
export function LinkedProviders({ linked }: { linked: string[] }): ReactNode {
  const t = useTranslations('account')
  const offered = socialProviders().map(({ id }) => id)
  return [...new Set([...offered, ...linked])].map((provider) => (
    <div
      key={provider}
      role="group"
      aria-label={socialName(provider)}
      className="flex items-center justify-between gap-3"
    >
      <Titled title={socialName(provider)}>{!offered.includes(provider) && t('notOffered')}</Titled>
      {linked.includes(provider) ? (
        <ActionButton action={unlink} values={{ provider }} small>
          {t('unlink')}
        </ActionButton>
      ) : (
        <FileLink href={`/auth/social/${provider}?link=1`} small>
          {t('link')}
        </FileLink>
      )}
    </div>
  ))
}
