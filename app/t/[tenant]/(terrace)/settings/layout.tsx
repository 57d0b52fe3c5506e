import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { SectionNav } from '@/components/ui/section-nav'
import { currentCaller } from '@/lib/terrace/transport/web/current-caller'
import { sections } from './sections'

/** Not a guard: it only leaves out the links that the member cannot follow. */
export default async function SettingsLayout({
  children,
}: LayoutProps<'/t/[tenant]/settings'>): Promise<ReactNode> {
  const t = await getTranslations()
  const { permissions } = await currentCaller()
  const groups = sections
    .map(([heading, pages]) => ({
      heading: t(heading),
      links: pages
        .filter(({ permission }) => permissions.has(permission))
        .map(({ href, label }) => ({ href, label: t(`navigation.${label}`) })),
    }))
    .filter(({ links }) => links.length > 0)

  return (
    <div className="framed flex gap-x-8 gap-y-6 max-xl:flex-col xl:items-start">
      <SectionNav label={t('navigation.settings')} groups={groups} />
      <div className="frame grid min-w-0 flex-1 grid-cols-1 gap-6">{children}</div>
    </div>
  )
}
