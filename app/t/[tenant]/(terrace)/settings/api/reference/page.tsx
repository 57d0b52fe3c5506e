import { Download } from 'lucide-react'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Badge } from '@/components/ui/badge'
import { Card } from '@/components/ui/card'
import { CodeBlock } from '@/components/ui/code-block'
import { FileLink } from '@/components/ui/link'
import { PageHeader } from '@/components/ui/page-header'
import { planOf } from '@/lib/terrace/tenancy/plans/plan'
import { tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { problemSchema } from '@/lib/terrace/transport/http/problem-details'
import { toJsonSchema } from '@/lib/terrace/transport/rest/endpoints'
import { exampleField, exampleOf } from '@/lib/terrace/transport/rest/example'
import { currentCaller } from '@/lib/terrace/transport/web/current-caller'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { endpoints } from '../../../../../../api/v1/(terrace)/endpoints'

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
                  {route.operation.public
                    ? t('public')
                    : t('permission', { permission: route.operation.permission })}
                </p>
                {parameters.length > 0 && (
                  <CodeBlock title={t('parameters')}>
                    {parameters
                      .map((each) => exampleField(each.name, each.schema, each.required))
                      .join('\n')}
                  </CodeBlock>
                )}
                {body && <CodeBlock title={t('body')}>{exampleOf(body)}</CodeBlock>}
                {output ? (
                  <CodeBlock title={t('reply')}>{exampleOf(output)}</CodeBlock>
                ) : (
                  <p>{t('noReply')}</p>
                )}
              </div>
            </details>
          ))}
        </div>
      </Card>
      <Card title={t('errors')} description={t('errorsText')}>
        <CodeBlock>{exampleOf(toJsonSchema(problemSchema, 'output'))}</CodeBlock>
      </Card>
    </>
  )
}
