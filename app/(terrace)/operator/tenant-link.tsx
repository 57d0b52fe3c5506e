import type { ReactNode } from 'react'
import { TenantStatus } from '@/components/tenant-status'
import { Link } from '@/components/ui/link'
import { Titled } from '@/components/ui/titled'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'

export function TenantLink({
  slug,
  name,
  status = 'active',
}: {
  slug: string
  name: string
  status?: Tenant['status']
}): ReactNode {
  return (
    <Titled
      title={
        <Link href={`/operator/tenants/${slug}`} className="hover:underline">
          {name}
        </Link>
      }
      badge={<TenantStatus status={status} />}
    >
      {slug}
    </Titled>
  )
}
