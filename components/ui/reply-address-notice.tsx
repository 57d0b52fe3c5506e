import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { replyAddressOf } from '@/lib/terrace/kernel/mail/reply-address'
import { can, currentCaller } from '@/lib/terrace/transport/web/current-caller'
import { Link } from './link'
import { Notice } from './notice'

/** For a page that mails customers. It shows only while their replies would miss the tenant. */
export async function ReplyAddressNotice(): Promise<ReactNode> {
  if (await replyAddressOf((await currentCaller()).tenant)) return null
  const t = await getTranslations('replies')
  return (
    <div className="print:hidden">
      <Notice tone="caution">
        {t('missing')}{' '}
        {(await can('workspace.manage')) ? (
          <Link href="/settings/email" className="font-medium underline">
            {t('set')}
          </Link>
        ) : (
          t('askAdmin')
        )}
      </Notice>
    </div>
  )
}
