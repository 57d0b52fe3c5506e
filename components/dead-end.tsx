'use client'

import type { ReactNode } from 'react'
import { StatusPage } from './status-page'
import { ButtonLink } from './ui/link'

type Props = { code: string; title: string; text: string; home: string }

/** Next sends each not-found and forbidden page with every request, and this way only as four texts. */
export function DeadEnd({ home, ...status }: Props): ReactNode {
  return (
    <StatusPage {...status}>
      <ButtonLink href="/">{home}</ButtonLink>
    </StatusPage>
  )
}
