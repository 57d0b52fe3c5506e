import { useRouter } from 'next/navigation'
import { type ComponentProps, type MouseEvent, useTransition } from 'react'

// Next's own prefetching would keep a page for at least 30 seconds, and show it again on the next
// visit. A prepared navigation is the request that the click would make, begun early and used once.

type Router = ReturnType<typeof useRouter>
type Prepared = ReturnType<NonNullable<Router['experimental_prepare']>>

/** A pointer that rests on a link for this many milliseconds is likely to click it. */
const REST = 100
/** For this many milliseconds a prepared page is as good as a new one. */
const FRESH = 2000

let resting: number | undefined
let latest: { link: HTMLAnchorElement; href: string; at: number; page?: Prepared } | undefined

function isForRouter({ currentTarget: link, ...keys }: MouseEvent<HTMLAnchorElement>): boolean {
  const isModified = keys.button > 0 || keys.metaKey || keys.ctrlKey || keys.shiftKey || keys.altKey
  const isElsewhere = link.origin !== location.origin || !['', '_self'].includes(link.target)
  return !isModified && !isElsewhere && !link.hasAttribute('download')
}

function preparedFor(link: HTMLAnchorElement): Prepared | undefined {
  const isSame = latest?.link === link && latest.href === link.href
  return latest && isSame && Date.now() - latest.at < FRESH ? latest.page : undefined
}

function prepare(router: Router, link: HTMLAnchorElement): void {
  const isHere = link.pathname + link.search === location.pathname + location.search
  if (isHere || preparedFor(link)) return
  latest = { link, href: link.href, at: Date.now(), page: router.experimental_prepare?.(link.href) }
}

export type LinkOptions = { scroll?: boolean; prefetch?: boolean }

/** Has a link ask for its page when a click is likely, and show it without a page load. */
export function useLink(
  own: ComponentProps<'a'>,
  { scroll, prefetch = true }: LinkOptions,
): [pending: boolean, handlers: ComponentProps<'a'>] {
  const router = useRouter()
  const [pending, startTransition] = useTransition()
  const mayPrepare = (event: MouseEvent<HTMLAnchorElement>): boolean =>
    prefetch && !pending && isForRouter(event)

  const handlers: ComponentProps<'a'> = {
    // Not on entering, which a pointer also does when the page scrolls under it.
    onPointerMove(event) {
      own.onPointerMove?.(event)
      clearTimeout(resting)
      if (mayPrepare(event)) resting = window.setTimeout(prepare, REST, router, event.currentTarget)
    },
    onPointerLeave(event) {
      own.onPointerLeave?.(event)
      clearTimeout(resting)
    },
    onMouseDown(event) {
      own.onMouseDown?.(event)
      if (mayPrepare(event)) prepare(router, event.currentTarget)
    },
    onClick(event) {
      own.onClick?.(event)
      if (event.defaultPrevented || !isForRouter(event)) return
      event.preventDefault()
      clearTimeout(resting)
      const link = event.currentTarget
      const page = preparedFor(link)
      latest = undefined
      startTransition(() => (page ? page.push({ scroll }) : router.push(link.href, { scroll })))
    },
  }
  return [pending, handlers]
}
