'use client'
import { type ComponentProps, createContext, type ReactNode, use } from 'react'
import { createPortal } from 'react-dom'
import { underBase } from '@/lib/terrace/foundation/core/paths'
import { buttonStyle, type Look } from './button'
import { useLink } from './use-link'

const Base = createContext('')

/** Puts the tenant's base path, if it has one, before every link inside it. */
export function BasePath({ base, children }: { base: string; children: ReactNode }): ReactNode {
  return <Base value={base}>{children}</Base>
}

export function useHref(href: string): string {
  return underBase(use(Base), href)
}

export type LinkProps = Omit<ComponentProps<'a'>, 'ref'> & { href: string }

/** A line across the top of the window. */
function Progress(): ReactNode {
  return createPortal(
    <div className="fixed top-0 left-0 z-50 h-0.5 w-11/12 bg-accent-ink transition-[width] delay-100 duration-[3s] ease-out starting:w-0" />,
    document.body,
  )
}

/** While another page is on its way, `data-leaving` has a `framed` element show its outline. */
export function Link({
  children,
  href,
  scroll,
  ...props
}: LinkProps & { scroll?: boolean }): ReactNode {
  const url = useHref(href)
  const [pending, handlers] = useLink(props, scroll)
  const isLeaving = pending && new URL(url, location.href).pathname !== location.pathname
  return (
    <a href={url} data-leaving={isLeaving || undefined} {...props} {...handlers}>
      {children}
      {pending && <Progress />}
    </a>
  )
}

export function ButtonLink({ variant, small, className, ...props }: LinkProps & Look): ReactNode {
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
