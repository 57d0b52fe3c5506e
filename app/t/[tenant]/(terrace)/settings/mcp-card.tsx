import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Card } from '@/components/ui/card'
import { CopyField } from '@/components/ui/copy-field'
import { Notice } from '@/components/ui/notice'
import { optionsOf } from '@/lib/terrace/tenancy/options/options'
import { tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { currentCaller } from '@/lib/terrace/transport/web/current-caller'

/** The URL of the workspace's MCP server, and how to connect to it. */
export async function McpCard(): Promise<ReactNode> {
  const t = await getTranslations('mcp')
  const { tenant } = await currentCaller()
  return (
    <Card title={t('title')} description={t('text')}>
      {optionsOf(tenant).mcp ? (
        <>
          <CopyField label={t('url')} value={tenantUrl(tenant, '/mcp')} />
          <p className="text-muted">
            {t('withKey')} <code>Authorization: Bearer trk_…</code>
          </p>
        </>
      ) : (
        <Notice tone="caution">{t('isOff')}</Notice>
      )}
    </Card>
  )
}
