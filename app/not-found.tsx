import { headers } from 'next/headers'
import type { ReactNode } from 'react'
import { PageNotFound } from '@/components/page-not-found'
import { readRouting } from '@/lib/terrace/transport/http/routing'
import { findCurrentTenant } from '@/lib/terrace/transport/web/current-tenant'
import { NoWorkspace } from './(terrace)/no-workspace'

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
