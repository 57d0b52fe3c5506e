import { Download } from 'lucide-react'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Badge } from '@/components/ui/badge'
import { Card } from '@/components/ui/card'
import { CodeBlock } from '@/components/ui/code-block'
import { FileLink } from '@/components/ui/link'
import { PageHeader } from '@/components/ui/page-header'
import { planOf } from '@/lib/plans/plan'
import { toJsonSchema } from '@/lib/rest/endpoints'
import { problemSchema } from '@/lib/rest/problem-details'
import { sketch, sketchField } from '@/lib/rest/sketch'
import { tenantUrl } from '@/lib/tenancy/urls'
import { currentCaller } from '@/lib/web/current-caller'
import { pageTitle } from '@/lib/web/page-title'
import { endpoints } from '../../../../../api/v1/endpoints'

export const generateMetadata = pageTitle('reference.title')

export default async function ReferencePage(): Promise<ReactNode> {
  const t = await getTranslations('reference')
  const { tenant } = await currentCaller()
  const example = `curl ${tenantUrl(tenant, '/api/v1/tenant')} \\\n  -H "Authorization: Bearer $KEY"`

  return (
    <>
      <PageHeader
        title={t('title')}
        description={t('text', { rate: planOf(tenant).limits.requestsPerMinute })}
      >
        <FileLink href="/api/v1/openapi.json">
          <Download aria-hidden /> openapi.json
        </FileLink>
      </PageHeader>
      <CodeBlock>{example}</CodeBlock>

      <Card flush>
        <div className="divide-y">
          {endpoints.map(({ method, path, route, parameters, body, output }) => (
            <details key={method + path} className="px-5 py-3">
              <summary className="flex flex-wrap items-center gap-x-3">
                <span className="w-16">
                  <Badge tone={method === 'GET' ? 'neutral' : 'accent'}>{method}</Badge>
                </span>
                <code className="font-medium">{path}</code>
                <span lang="en" className="text-muted">
                  {route.options.summary}
                </span>
              </summary>
              <div className="mt-3 grid grid-cols-1 gap-3">
                <p className="text-muted">
                  {t('permission', { permission: route.operation.permission })}
                </p>
                {parameters.length > 0 && (
                  <CodeBlock title={t('parameters')}>
                    {parameters
                      .map((each) => sketchField(each.name, each.schema, each.required))
                      .join('\n')}
                  </CodeBlock>
                )}
                {body && <CodeBlock title={t('body')}>{sketch(body)}</CodeBlock>}
                {output ? (
                  <CodeBlock title={t('reply')}>{sketch(output)}</CodeBlock>
                ) : (
                  <p>{t('noReply')}</p>
                )}
              </div>
            </details>
          ))}
        </div>
      </Card>
      <Card title={t('errors')} description={t('errorsText')}>
        <CodeBlock>{sketch(toJsonSchema(problemSchema, 'output'))}</CodeBlock>
      </Card>
    </>
  )
}
