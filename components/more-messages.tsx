'use client'

import { NextIntlClientProvider, useLocale, useMessages } from 'next-intl'
import { type ReactNode, useMemo } from 'react'

type Props = { messages: object; children: ReactNode }

/** Adds namespaces to those that the browser has, where next-intl's provider would replace them. */
export function MoreMessages({ messages, children }: Props): ReactNode {
  const known = useMessages()
  const all = useMemo(() => ({ ...known, ...messages }), [known, messages])
  return (
    <NextIntlClientProvider locale={useLocale()} messages={all}>
      {children}
    </NextIntlClientProvider>
  )
}
