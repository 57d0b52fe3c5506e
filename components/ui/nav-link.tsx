'use client'

import { usePathname } from 'next/navigation'
import type { ReactNode } from 'react'
import { Link, useHref } from './link'

type Props = { href: string; exact?: boolean; children: ReactNode }

export function NavLink({ href, exact, children }: Props): ReactNode {
  const path = usePathname()
  const target = useHref(href)
  const isCurrent = path === target || (!exact && href !== '/' && path.startsWith(`${target}/`))
  return (
    <Link
      href={href}
      aria-current={isCurrent ? 'page' : undefined}
      className="flex items-center gap-2.5 rounded-lg px-2.5 py-2 font-medium text-muted hover:bg-subtle hover:text-ink has-data-leaving:bg-subtle aria-[current]:bg-subtle aria-[current]:text-ink md:py-1.5 [&>svg]:size-4 [&>svg]:shrink-0"
    >
      {children}
    </Link>
  )
}
