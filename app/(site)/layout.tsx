import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Logo } from '@/components/logo'
import { ButtonLink, Link } from '@/components/ui/link'
import { currentClosure } from '@/lib/web/current-closure'
import { currentVisitor } from '@/lib/web/current-visitor'
import { Closed } from '../closed'

export default async function SiteLayout({ children }: LayoutProps<'/'>): Promise<ReactNode> {
  const t = await getTranslations('site')
  const { signIn } = await currentVisitor()
  const closure = await currentClosure()
  if (closure) return <Closed closure={closure} />

  return (
    <div className="mx-auto flex min-h-dvh max-w-5xl flex-col px-4 sm:px-6">
      <header className="flex flex-wrap items-center justify-between gap-2 py-4">
        <Link href="/">
          <Logo />
        </Link>
        <nav className="flex items-center gap-1">
          <ButtonLink href="/pricing" variant="quiet" small className="max-sm:hidden">
            {t('pricing')}
          </ButtonLink>
          <ButtonLink href={signIn ? '/account' : '/sign-in'} variant="quiet" small>
            {t(signIn ? 'account' : 'signIn')}
          </ButtonLink>
          <ButtonLink href={signIn ? '/workspaces' : '/sign-up'} small>
            {t(signIn ? 'workspaces' : 'signUp')}
          </ButtonLink>
        </nav>
      </header>
      <main className="flex-1 pt-6 pb-20 sm:pt-12">{children}</main>
    </div>
  )
}
