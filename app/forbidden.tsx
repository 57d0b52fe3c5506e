import type { ReactNode } from 'react'
import { Forbidden } from '@/components/forbidden'

export default function RootForbidden(): ReactNode {
  return (
    <main>
      <Forbidden />
    </main>
  )
}
