import { useEffect, useState } from 'react'

export type Availability = { slug: string; problem?: string }

/** Undefined while the answer for this slug is on its way. */
export function useAvailability(slug: string): Availability | undefined {
  const [answer, setAnswer] = useState<Availability>()
  useEffect(() => {
    if (!slug) return
    let isStale = false
    const timer = setTimeout(() => {
      fetch(`/sign-up/availability?slug=${encodeURIComponent(slug.slice(0, 100).toWellFormed())}`)
        .then((response) => response.json() as Promise<{ problem?: string }>)
        .then(({ problem }) => isStale || setAnswer({ slug, problem }))
        .catch(() => undefined) // Sending the form checks it again.
    }, 250)
    return () => {
      isStale = true
      clearTimeout(timer)
    }
  }, [slug])
  return answer?.slug === slug ? answer : undefined
}
