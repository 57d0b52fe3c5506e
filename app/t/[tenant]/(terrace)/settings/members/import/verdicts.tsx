'use client'

import { useTranslations } from 'next-intl'
import { type ReactNode, useState } from 'react'
import { Badge } from '@/components/ui/badge'
import { Button } from '@/components/ui/button'
import { Card } from '@/components/ui/card'
import { Table } from '@/components/ui/table'
import { Titled } from '@/components/ui/titled'

type Row = { line: number; email: string; name: string | null; roleName: string; problem?: string }

const AT_A_TIME = 200

/** Rows with a problem come first, since they are what needs reading. */
export function Verdicts({
  rows,
  busy,
  onSend,
}: {
  rows: Row[]
  busy: boolean
  onSend: () => void
}): ReactNode {
  const t = useTranslations('import')
  const [shown, setShown] = useState(AT_A_TIME)
  const good = rows.filter(({ problem }) => !problem)
  const bad = rows.filter(({ problem }) => problem)

  return (
    <Card
      flush
      title={t('verdicts')}
      description={t('summary', { good: good.length, bad: bad.length })}
      actions={
        good.length > 0 && (
          <Button variant="primary" busy={busy} onClick={onSend}>
            {t('send', { count: good.length })}
          </Button>
        )
      }
    >
      <Table
        rows={[...bad, ...good].slice(0, shown)}
        columns={[
          { heading: t('line'), end: true, cell: ({ line }) => line },
          {
            heading: t('person'),
            grow: true,
            cell: ({ email, name, roleName, problem }) => (
              <Titled title={email}>
                {' '}
                {name} <span className="block sm:hidden">{roleName}</span>{' '}
                {problem && <span className="block text-caution">{problem}</span>}
              </Titled>
            ),
          },
          {
            heading: t('role'),
            wideOnly: true,
            cell: ({ roleName }) => <p className="max-w-40 truncate">{roleName}</p>,
          },
          {
            heading: t('verdict'),
            cell: ({ problem }) => (
              <Badge tone={problem ? 'caution' : 'good'}>{t(problem ? 'skipped' : 'ready')}</Badge>
            ),
          },
        ]}
      />
      {rows.length > shown && (
        <div className="border-t px-5 py-3 text-center">
          <Button small onClick={() => setShown(shown * 2)}>
            {t('more', { count: rows.length - shown })}
          </Button>
        </div>
      )}
    </Card>
  )
}
