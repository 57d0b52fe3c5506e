import { NextIntlClientProvider } from 'next-intl'
import { getMessages } from 'next-intl/server'
import type { ReactNode } from 'react'
import type { Messages } from '@/lib/terrace/foundation/i18n/messages'

type Props = { namespace: keyof Messages; children: ReactNode }

/** Client components get only the `ui` messages. This gives those inside it one more namespace. */
export async function ClientMessages({ namespace, children }: Props): Promise<ReactNode> {
  const messages = await getMessages()
  return (
    <NextIntlClientProvider messages={{ ui: messages.ui, [namespace]: messages[namespace] }}>
      {children}
    </NextIntlClientProvider>
  )
}
