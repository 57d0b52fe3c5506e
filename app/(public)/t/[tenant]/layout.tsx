import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { missingTenant } from '@/app/(terrace)/no-workspace'
import { StatusPage } from '@/components/status-page'
import { BasePath } from '@/components/ui/link'
import { PublicShell } from '@/components/ui/public-shell'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import type { Problem } from '@/lib/terrace/foundation/results/result'
import { headersOf, statusOf } from '@/lib/terrace/transport/http/problem-details'
import { setStatus } from '@/lib/terrace/transport/http/set-status'
import { currentRouting, findCurrentTenant } from '@/lib/terrace/transport/web/current-tenant'
import { currentTheme } from '@/lib/terrace/transport/web/current-theme'
import { currentReader } from '@/lib/terrace/transport/web/current-visit'

export { tenantTitle as generateMetadata } from '@/lib/terrace/transport/web/page-title'

/** Why a tenant is closed is for its members to know. */
async function Refusal({ problems }: { problems: Problem[] }): Promise<ReactNode> {
  const t = await getTranslations()
  const text = statusOf(problems) === 429 ? describeProblems(problems, t) : t('errors.notAvailable')
  return <StatusPage title={t('status.refused')} text={text} />
}

/** For pages that need no sign-in. It opens nothing: a query that is not public still asks for one. */
export default async function PublicLayout({
  children,
}: {
  children: ReactNode
}): Promise<ReactNode> {
  if (!(await findCurrentTenant())) return missingTenant()

  const reader = await currentReader()
  if (!reader.ok) await setStatus(statusOf(reader.problems), headersOf(reader.problems))
  const { name, logo } = (await currentTheme()).branding
  return (
    <BasePath base={(await currentRouting()).base}>
      <PublicShell name={name} logo={logo}>
        {reader.ok ? children : <Refusal problems={reader.problems} />}
      </PublicShell>
    </BasePath>
  )
}
