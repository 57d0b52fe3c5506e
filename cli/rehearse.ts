import { onInterrupt } from '@/lib/terrace/foundation/core/on-interrupt'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import {
  type Rehearsal,
  rehearse,
  type RehearseOptions,
} from '@/lib/terrace/management/rehearsal/rehearse'
import type { Rehearsed } from '@/lib/terrace/management/rehearsal/rehearse-tenant'
import { abridge } from '@/lib/terrace/tenancy/migrations/script/tenant-scripts'
import { onDatabase } from './database'
import { progress, type Report, reportFailure } from './output'

const duration = (ms: number): string => (ms < 1000 ? `${ms} ms` : `${(ms / 1000).toFixed(1)} s`)

function describe({ slug, outcome, ms, locks, failure }: Rehearsed): string {
  const verdict = {
    passes: `passes in ${duration(ms)}`,
    fails: `would fail, after ${duration(ms)}`,
    unknown: 'could not be rehearsed',
  }[outcome]
  const { migration, statement, message, detail } = failure ?? {}
  const lines = [
    statement
      ? `${migration}/${statement.file}, line ${statement.line}: ${abridge(statement.sql)}`
      : migration,
    message,
    detail,
    ...locks.map(
      ({ table, mode, blocks, ms }) =>
        `${table}: ${mode} for ${duration(ms)}, which blocks ${blocks}`,
    ),
  ]
  // A detail quotes a tenant's text, which must not be able to steer the terminal.
  const shown = lines
    .flatMap((line) => line?.split('\n') ?? [])
    .map((line) => line.replace(/\p{Cc}/gu, '\uFFFD'))
  return [`${slug}: ${verdict}`, ...shown].join('\n  ')
}

function report({ behind, tenants }: Rehearsal, { tenant }: RehearseOptions): Report {
  const having = (wanted: Rehearsed['outcome']): Rehearsed[] =>
    tenants.filter(({ outcome }) => outcome === wanted)
  const slugsOf = (some: Rehearsed[]): string[] => some.map(({ slug }) => slug)
  const [passed, failed, unknown] = [having('passes'), having('fails'), having('unknown')]
  const lines = [
    // What matters most comes last, where a terminal shows it.
    ...[...passed.sort((a, b) => a.ms - b.ms), ...unknown, ...failed].map(describe),
    behind === 0
      ? `No tenant migration is pending${tenant ? ` for ${[tenant].flat().join(', ')}` : ''}, so there is nothing to rehearse.`
      : `\nRehearsed ${passed.length + failed.length} of ${behind} that are behind: ${passed.length} would pass, ${failed.length} would fail. Nothing was changed.`,
    tenants.length < behind && 'These were the largest and a sample. For every one, add --all.',
    failed.some(({ isolation }) => isolation === 'pooled') &&
      'Pooled tenants migrate together, so one that fails holds back all on its shard.',
    unknown.length > 0 && `Could not be rehearsed: ${slugsOf(unknown).join(', ')}`,
    failed.length > 0 && `Would fail: ${slugsOf(failed).join(', ')}`,
  ]
  return {
    json: { behind, failed: slugsOf(failed), unknown: slugsOf(unknown), tenants },
    text: lines.filter(Boolean).join('\n'),
    failed: passed.length < tenants.length,
  }
}

export async function rehearseCommand(options: RehearseOptions): Promise<void> {
  const interrupt = new AbortController()
  const { signal } = interrupt
  onInterrupt(() => interrupt.abort(new SetupError('The rehearsal was stopped.')))
  try {
    await onDatabase(async () =>
      report(await rehearse({ ...options, signal, onProgress: progress('Rehearsing') }), options),
    )
  } catch (error) {
    if (!signal.aborted) throw error
    reportFailure(signal.reason)
    process.exit(130) // The copies are gone, but a reader may still be waiting for its original.
  }
}
