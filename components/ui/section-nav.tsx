'use client'

import { clsx } from 'clsx'
import { ChevronDown } from 'lucide-react'
import { usePathname } from 'next/navigation'
import { type KeyboardEvent, type ReactNode, useRef, useState } from 'react'
import { Link, useHref } from './link'

type Group = { heading: string; links: { href: string; label: string }[] }

/** Grouped links beside a page. Where there is no room, they fold into a bar above it. */
export function SectionNav({ label, groups }: { label: string; groups: Group[] }): ReactNode {
  const [isOpen, setOpen] = useState(false)
  const toggle = useRef<HTMLButtonElement>(null)
  const base = useHref('/').replace(/\/$/, '')
  const path = `${usePathname()}/`
  const [current] = groups
    .flatMap(({ links }) => links)
    .filter(({ href }) => path.startsWith(`${base}${href}/`))
    .sort((a, b) => b.href.length - a.href.length)

  function closeOnEscape({ key }: KeyboardEvent): void {
    if (key !== 'Escape') return
    setOpen(false)
    toggle.current?.focus()
  }

  return (
    <nav
      aria-label={label}
      onKeyDown={closeOnEscape}
      className="shrink-0 max-xl:rounded-xl max-xl:border max-xl:bg-surface xl:-ml-2.5 xl:w-44 print:hidden"
    >
      <button
        ref={toggle}
        type="button"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
        className="flex w-full items-center gap-2 rounded-xl px-4 py-2.5 text-left font-medium xl:hidden"
      >
        <span className="text-muted">{label}</span> {current?.label}
        <ChevronDown
          className={clsx('ml-auto size-4 shrink-0 text-muted', isOpen && 'rotate-180')}
          aria-hidden
        />
      </button>
      <div
        className={clsx(
          'gap-2 max-xl:columns-2 max-xl:border-t max-xl:px-1.5 max-xl:pt-3',
          !isOpen && 'max-xl:hidden',
        )}
      >
        {groups.map(({ heading, links }) => (
          <div key={heading} role="group" aria-label={heading} className="break-inside-avoid pb-4">
            <p aria-hidden className="px-2.5 py-1 text-xs font-semibold">
              {heading}
            </p>
            {links.map((link) => (
              <Link
                key={link.href}
                href={link.href}
                aria-current={link === current ? 'page' : undefined}
                onClick={() => setOpen(false)}
                className="block rounded-lg px-2.5 py-2 text-muted hover:bg-subtle hover:text-ink has-data-leaving:bg-subtle aria-[current]:bg-subtle aria-[current]:font-medium aria-[current]:text-ink xl:py-1.5"
              >
                {link.label}
              </Link>
            ))}
          </div>
        ))}
      </div>
    </nav>
  )
}
