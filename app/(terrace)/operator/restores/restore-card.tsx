import { useFormatter, useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { formatBytes } from '@/components/format-bytes'
import { ActionButton } from '@/components/ui/action-button'
import { buttonStyle } from '@/components/ui/button'
import { Card } from '@/components/ui/card'
import { Facts } from '@/components/ui/facts'
import { Gauge } from '@/components/ui/gauge'
import { Link } from '@/components/ui/link'
import { Notice } from '@/components/ui/notice'
import { Moment } from '@/components/ui/time'
import {
  describeProblem,
  describeProblems,
} from '@/lib/terrace/foundation/results/describe-problem'
import type { ListedRestore } from '@/lib/terrace/management/restores/list-restores'
import { cancel } from './actions'

function Progress({ step, done, total }: ListedRestore): ReactNode {
  const t = useTranslations('restore')
  const format = useFormatter()
  if (step === 'done') return <Notice tone="good">{t('done')}</Notice>
  if (step === 'failed') return null
  const label = t(`steps.${step}`)
  if (step === 'queued' || step === 'finishing')
    return <Gauge label={label} figure="" share={step === 'queued' ? 0 : 1} />
  const figure =
    step === 'loading'
      ? t('rows', { done, total })
      : t('bytes', { done: formatBytes(format, done), total: formatBytes(format, total) })
  return <Gauge label={label} figure={figure} share={done / (total || 1)} />
}

type Props = { restore: ListedRestore; canManage: boolean }

export function RestoreCard({ restore, canManage }: Props): ReactNode {
  const t = useTranslations()
  const format = useFormatter()
  const { id, step, tenant, problems, notes = [] } = restore
  const actions = tenant ? (
    <Link href={`/operator/tenants/${tenant.slug}`} className={buttonStyle({ small: true })}>
      {t('restore.open')}
    </Link>
  ) : (
    step === 'uploading' &&
    canManage && (
      <ActionButton action={cancel} values={{ id }} small>
        {t('restore.discard')}
      </ActionButton>
    )
  )
  return (
    <Card title={tenant?.name ?? restore.fileName} description={tenant?.slug} actions={actions}>
      <div className="grid grid-cols-1 gap-4">
        <Facts
          facts={{
            [t('restore.fileName')]: restore.fileName,
            [t('operator.fields.size')]: formatBytes(format, restore.bytes),
            [t('restore.by')]: restore.operator,
            [t('restore.begun')]: <Moment value={restore.createdAt} />,
          }}
        />
        {problems && (
          <Notice tone={step === 'failed' ? 'danger' : 'caution'}>
            {describeProblems(problems, t)}
          </Notice>
        )}
        <Progress {...restore} />
        {notes.length > 0 && (
          <div>
            <h3 className="font-medium">{t('restore.notes')}</h3>
            <ul className="mt-1.5 list-disc space-y-1 pl-5 wrap-anywhere">
              {notes.map((note, index) => (
                <li key={index}>{describeProblem(note, t)}</li>
              ))}
            </ul>
          </div>
        )}
      </div>
    </Card>
  )
}
