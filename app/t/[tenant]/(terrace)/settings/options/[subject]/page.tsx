import type { Metadata } from 'next'
import { getTranslations } from 'next-intl/server'
import { notFound } from 'next/navigation'
import type { ReactNode } from 'react'
import { PageHeader } from '@/components/ui/page-header'
import type { Subject } from '@/lib/terrace/foundation/options/option'
import { optionSubjects } from '@/lib/terrace/foundation/options/subjects'
import { redirectTo } from '@/lib/terrace/transport/web/current-tenant'
import { requirePermission } from '@/lib/terrace/transport/web/load'
import { McpCard } from '../../mcp-card'
import { OptionsForm } from '../options-form'

type Props = PageProps<'/t/[tenant]/settings/options/[subject]'>

async function findSubject({ params }: Props): Promise<Subject | undefined> {
  const { subject } = await params
  return optionSubjects.find((each) => each === subject)
}

export async function generateMetadata(props: Props): Promise<Metadata> {
  const t = await getTranslations('navigation')
  return { title: t((await findSubject(props)) ?? 'options') }
}

export default async function OptionsPage(props: Props): Promise<ReactNode> {
  await requirePermission('workspace.manage')
  const t = await getTranslations()
  const subject = (await findSubject(props)) ?? notFound()
  if (subject === 'appearance') await redirectTo('/settings/options')
  return (
    <>
      <PageHeader title={t(`navigation.${subject}`)} description={t('options.subjectText')} />
      <OptionsForm subject={subject} />
      {subject === 'mcp' && <McpCard />}
    </>
  )
}
