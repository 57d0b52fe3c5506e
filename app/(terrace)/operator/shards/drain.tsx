import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { MoveProgress, type TenantMove } from '@/app/(terrace)/operator/move-progress'
import { ActionButton } from '@/components/ui/action-button'
import { AutoRefresh } from '@/components/ui/auto-refresh'
import { DialogForm } from '@/components/ui/dialog-form'
import { Field, Select } from '@/components/ui/field'
import { Gauge } from '@/components/ui/gauge'
import { Notice } from '@/components/ui/notice'
import { drainConcurrency } from '@/lib/terrace/management/moves/start-drain'
import { drain, stop } from './actions'

type Shard = { name: string; region: string | null; capacity: number; tenants: number }

type ButtonProps = { shard: Shard; shards: Shard[]; isDraining: boolean }

export function DrainButton({
  shard: { name, tenants },
  shards,
  isDraining,
}: ButtonProps): ReactNode {
  const t = useTranslations('operator.drain')
  if (isDraining) {
    return (
      <ActionButton action={stop} values={{ name }} small>
        {t('stop')}
      </ActionButton>
    )
  }
  if (tenants === 0) return null
  const targets = shards.filter((other) => other.name !== name && other.capacity > 0)
  return (
    <DialogForm
      action={drain}
      values={{ name }}
      small
      title={t('title', { name })}
      text={t('text', { tenants })}
      submit={t('submit')}
      fields={
        <>
          <Select name="to" label={t('to')} hint={t('toHint')}>
            <option value="">{t('anywhere')}</option>
            {targets.map(({ name, region }) => (
              <option key={name} value={name}>
                {region ? `${name} (${region})` : name}
              </option>
            ))}
          </Select>
          <Field
            name="concurrency"
            label={t('concurrency')}
            defaultValue={drainConcurrency.default}
            inputMode="numeric"
            autoComplete="off"
          />
        </>
      }
    >
      {t('button')}
    </DialogForm>
  )
}

type ProgressProps = { left: number; drain?: { tenants: number } | null; moves?: TenantMove[] }

/** For a closed shard: how far its drain is, or else what is left on it. */
export function DrainProgress({ left, drain, moves = [] }: ProgressProps): ReactNode {
  const t = useTranslations('operator.drain')
  const total = Math.max(drain?.tenants ?? 0, left)
  return (
    <>
      {drain ? (
        <>
          <AutoRefresh seconds={2} />
          <Gauge
            label={t('running')}
            figure={t('moved', { moved: total - left, total })}
            share={1 - left / (total || 1)}
          />
        </>
      ) : (
        <Notice tone="neutral">{t('closed', { left })}</Notice>
      )}
      {moves.length > 0 && <MoveProgress moves={moves} />}
    </>
  )
}
