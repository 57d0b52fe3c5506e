'use client'

import { clsx } from 'clsx'
import { Menu as MenuIcon, X } from 'lucide-react'
import { useTranslations } from 'next-intl'
import { type MouseEvent, type ReactNode, useRef, useState } from 'react'
import { Button } from './button'

type Props = { top: ReactNode; sidebar: ReactNode; children: ReactNode }

/** A sidebar beside the page. On a phone it folds into a bar above it. */
export function Shell({ top, sidebar, children }: Props): ReactNode {
  const t = useTranslations('ui')
  const [isOpen, setOpen] = useState(false)
  const toggle = useRef<HTMLButtonElement>(null)
  function close(): void {
    setOpen(false)
    toggle.current?.focus()
  }
  const closeAfterLink = ({ target }: MouseEvent): void => {
    if ((target as Element).closest('a')) setOpen(false)
  }

  return (
    <div className="framed min-h-dvh md:flex print:min-h-0">
      <a
        href="#content"
        className="fixed -top-12 left-2 z-50 rounded-lg border bg-surface px-3 py-2 focus:top-2 print:hidden"
      >
        {t('skip')}
      </a>
      <aside
        onKeyDown={({ key, defaultPrevented }) => key === 'Escape' && !defaultPrevented && close()}
        className="z-30 flex shrink-0 flex-col bg-surface p-2 max-md:border-b md:sticky md:top-0 md:h-dvh md:w-60 md:border-r md:p-3 print:hidden"
      >
        <div className="flex items-center gap-2">
          {top}
          <Button
            ref={toggle}
            variant="quiet"
            className="md:hidden"
            aria-label={t('menu')}
            aria-expanded={isOpen}
            onClick={() => setOpen(!isOpen)}
          >
            {isOpen ? <X aria-hidden /> : <MenuIcon aria-hidden />}
          </Button>
        </div>
        <div
          onClick={closeAfterLink}
          className={clsx(
            'mt-3 flex min-h-0 flex-1 flex-col justify-between gap-3',
            !isOpen && 'max-md:hidden',
          )}
        >
          {sidebar}
        </div>
      </aside>
      <main id="content" className="min-w-0 flex-1 px-4 py-6 md:px-8 md:py-10 print:p-0">
        <div className="frame mx-auto grid max-w-240 grid-cols-1 gap-6 print:max-w-none">
          {children}
        </div>
      </main>
    </div>
  )
}
