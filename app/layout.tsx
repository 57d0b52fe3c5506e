import '@fontsource-variable/inter'
import type { Metadata } from 'next'
import { headers } from 'next/headers'
import { NextIntlClientProvider } from 'next-intl'
import { getLocale, getMessages } from 'next-intl/server'
import type { CSSProperties, ReactNode } from 'react'
import { DarkClass } from '@/components/dark-class'
import { ArrivalToast } from '@/components/ui/arrival-toast'
import { Toaster } from '@/components/ui/toast'
import { brand } from '@/config/brand'
import { Scripts } from '@/config/scripts'
import { largeUploads } from '@/lib/terrace/kernel/files/staged-uploads'
import { nonceOf } from '@/lib/terrace/transport/http/content-policy'
import { currentTheme } from '@/lib/terrace/transport/web/current-theme'
import './globals.css'

// Every page has its own CSP nonce, and none may be kept in a shared cache.
export const dynamic = 'force-dynamic'

export const metadata: Metadata = { title: { default: brand.name, template: `%s · ${brand.name}` } }

export default async function RootLayout({ children }: LayoutProps<'/'>): Promise<ReactNode> {
  const { ui } = await getMessages()
  const { accent, accentOnDark } = (await currentTheme()).branding
  return (
    <html
      lang={await getLocale()}
      data-large-uploads={largeUploads()}
      style={{ '--brand': accent, '--brand-on-dark': accentOnDark } as CSSProperties}
    >
      <body>
        <NextIntlClientProvider messages={{ ui }}>
          {children}
          <Toaster />
          <ArrivalToast />
          <Scripts nonce={nonceOf(await headers())} />
        </NextIntlClientProvider>
        <DarkClass />
      </body>
    </html>
  )
}
