'use client'

import type { ReactNode } from 'react'
import { ErrorPage, type ErrorProps } from '@/components/error-page'

export default function RootError(props: ErrorProps): ReactNode {
  return (
    <main>
      <ErrorPage {...props} />
    </main>
  )
}
