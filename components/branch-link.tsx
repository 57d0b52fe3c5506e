import { CornerDownRight } from 'lucide-react'
import type { ReactNode } from 'react'
import type { SubTenant } from '@/lib/terrace/management/tenants/sub-tenants'
import { TenantStatus } from './tenant-status'

/** A tenant in a list of a tree, set in by its depth. */
export function BranchLink({ tenant, href }: { tenant: SubTenant; href: string }): ReactNode {
  return (
    <p
      style={{ paddingLeft: `${Math.max(0, tenant.depth - 1)}rem` }}
      className="flex items-center gap-2"
    >
      {tenant.depth > 0 && <CornerDownRight className="size-3.5 shrink-0 text-muted" aria-hidden />}
      <a href={href} className="font-medium hover:underline">
        {tenant.name}
      </a>
      <TenantStatus status={tenant.status} />
    </p>
  )
}
