'use client'
import { type ComponentProps, createContext, type ReactNode, use, useEffect, useState } from 'react'
import { createPortal } from 'react-dom'
import { underBase } from '@/lib/terrace/foundation/core/paths'
import { buttonStyle, type Look } from './button'
import { type LinkOptions, useLink } from './use-link'

const Base = createContext('')

/** Puts the tenant's base path, if it has one, before every link inside it. */
export function BasePath({ base, children }: { base: string; children: ReactNode }): ReactNode {
  return <Base value={base}>{children}</Base>
}

export function useHref(href: string): string {
  return underBase(use(Base), href)
}

export type LinkProps = Omit<ComponentProps<'a'>, 'ref'> & { href: string }

/** In milliseconds. A link to a download never arrives, and must give the old page back. */
const LONGEST_OUTLINE = 5000

/** A line across the top of the window. For another page, a `framed` element shows its outline too. */
function Progress({ url }: { url: string }): ReactNode {
  const [isLeaving, setLeaving] = useState(
    new URL(url, location.href).pathname !== location.pathname,
  )
  useEffect(() => {
    const timer = setTimeout(() => setLeaving(false), LONGEST_OUTLINE)
    return () => clearTimeout(timer)
  }, [])
  return (
    <span hidden data-leaving={isLeaving || undefined}>
      {createPortal(
        <div className="pointer-events-none fixed top-0 left-0 z-50 h-0.5 w-11/12 bg-accent-ink transition-[width] delay-100 duration-[3s] ease-out starting:w-0" />,
        document.body,
      )}
    </span>
  )
}

export function Link({
  children,
  href,
  scroll,
  prefetch,
  ...props
}: LinkProps & LinkOptions): ReactNode {
  const url = useHref(href)
  const [pending, handlers] = useLink(props, { scroll, prefetch })
  return (
    <a href={url} {...props} {...handlers}>
      {children}
      {pending && <Progress url={url} />}
    </a>
  )
}

export function ButtonLink({
  variant,
  small,
  className,
  ...props
}: LinkProps & LinkOptions & Look): ReactNode {
  return <Link className={buttonStyle({ variant, small, className })} {...props} />
}

/** To a download, which the router must leave to the browser. */
export function FileLink({
  variant,
  small,
  className,
  href,
  ...props
}: LinkProps & Look): ReactNode {
  return (
    <a href={useHref(href)} className={buttonStyle({ variant, small, className })} {...props} />
  )
}
