'use client'

import { useLayoutEffect } from 'react'

/** Terrace's styles need no class, but what `shadcn add` brings keeps its dark values under `.dark`. */
export function DarkClass(): null {
  useLayoutEffect(() => {
    const dark = matchMedia('screen and (prefers-color-scheme: dark)')
    const follow = (): void => void document.documentElement.classList.toggle('dark', dark.matches)
    follow()
    dark.addEventListener('change', follow)
    return () => dark.removeEventListener('change', follow)
  }, [])
  return null
}
