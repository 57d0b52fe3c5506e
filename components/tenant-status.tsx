import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { Badge } from './ui/badge'

export function TenantStatus({ status }: Pick<Tenant, 'status'>): ReactNode {
  const t = useTranslations('tenantStatus')
  if (status !== 'paused' && status !== 'deleted') return null
  return <Badge tone={status === 'paused' ? 'caution' : 'danger'}>{t(status)}</Badge>
}
