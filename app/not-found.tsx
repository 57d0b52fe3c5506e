import { headers } from 'next/headers'
import type { ReactNode } from 'react'
import { PageNotFound } from '@/components/page-not-found'
import { findCurrentTenant } from '@/lib/web/current-tenant'
import { readRouting } from '@/lib/web/routing'
import { NoWorkspace } from './no-workspace'

export { generateMetadata } from '@/components/page-not-found'

export default async function NotFound(): Promise<ReactNode> {
  const isKnownHost = readRouting(await headers()).isRoot || (await findCurrentTenant())
  if (!isKnownHost) return <NoWorkspace />
  return (
    <main>
      <PageNotFound />
    </main>
  )
}
