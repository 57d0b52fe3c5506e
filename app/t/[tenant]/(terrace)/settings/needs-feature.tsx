import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Link } from '@/components/ui/link'
import { Notice } from '@/components/ui/notice'
import type { Feature } from '@/lib/terrace/tenancy/plans/plan'
import { can, planHas } from '@/lib/terrace/transport/web/current-caller'

/** Says that the plan lacks a feature, if it does. */
export async function NeedsFeature({ feature }: { feature: Feature }): Promise<ReactNode> {
  const t = await getTranslations()
  if (await planHas(feature)) return null
  return (
    <Notice>
      {t('plan.lacks', { feature: t(`plans.features.${feature}`) })}{' '}
      {(await can('plan.manage')) && (
        <Link href="/settings/plan" className="link">
          {t('plan.compare')}
        </Link>
      )}
    </Notice>
  )
}
