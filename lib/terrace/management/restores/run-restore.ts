import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { control, type Control } from '@/lib/terrace/foundation/db/control'
import { fail, ok, type Problem, type Result } from '@/lib/terrace/foundation/results/result'
import { restoreTenant } from '@/lib/terrace/management/archives/restore-tenant'
import { type ConsoleStep, type Outcome, readParts, type RestoreRequest, underWay } from './restore'

type Restore = Control.RestoreModel
type Ending = Result<{ id: string; notes: Problem[] }>

/** A restore that has failed or killed its process this often is given up. */
const MAX_RUNS = 5

/** Writes its progress once a second, since the restore's callbacks cannot wait. */
async function restoreFromParts(restore: Restore): Promise<Ending> {
  const { source, place, as, confirm } = restore.request as RestoreRequest
  const progress = { step: 'checking' as ConsoleStep, done: 0, total: restore.bytes }
  let writing: Promise<unknown> = Promise.resolve()
  const write = (): void => {
    writing = writing
      .then(() => control().restore.updateMany({ where: { id: restore.id }, data: progress }))
      .catch(() => undefined) // The next write makes up for it.
  }
  const onRead = (bytes: number): unknown => progress.step === 'checking' && (progress.done = bytes)

  const timer = setInterval(write, SECOND)
  try {
    return await restoreTenant(source, () => readParts(restore, onRead), {
      ...place,
      as,
      mayReplace: ({ slug }) => Promise.resolve(slug === confirm),
      onStep: (step) =>
        void Object.assign(progress, { step, done: 0 }, step === 'loading' && { total: 0 }),
      onRows: (done, total) => void Object.assign(progress, { done, total }),
    })
  } finally {
    clearInterval(timer)
    await writing
  }
}

/** The new tenant of a run that was killed just after making it, which now stands in the way. */
async function madeEarlier({ request, createdAt }: Restore): Promise<{ id: string } | null> {
  const { source, as } = request as RestoreRequest
  const since = { gte: createdAt }
  const event = { action: 'workspace.restored', actorId: source.actor.id, createdAt: since }
  return control().tenant.findFirst({
    where: { slug: as, createdAt: since, auditEvents: { some: event } },
    select: { id: true },
  })
}

async function attempt(restore: Restore): Promise<Ending> {
  if (restore.run > MAX_RUNS) return fail('archive.givenUp', { count: MAX_RUNS })
  const ending = await restoreFromParts(restore)
  const isInTheWay =
    !ending.ok && /^(slug\.taken|archive\.wouldReplace)$/.test(ending.problems[0]?.code ?? '')
  const made = isInTheWay && restore.run > 1 && (await madeEarlier(restore))
  return made ? ok({ ...made, notes: [{ code: 'archive.notesLost' }] }) : ending
}

/** Runs it from its start, which also finishes what an earlier run left. Under the restore's lock. */
export async function runRestore(id: string): Promise<void> {
  const [restore] = await control().restore.updateManyAndReturn({
    where: { id, step: { in: underWay } },
    data: { step: 'checking', done: 0, run: { increment: 1 } },
  })
  if (!restore) return
  const record = (step: ConsoleStep, outcome: Outcome, tenantId?: string): Promise<unknown> =>
    control().restore.updateMany({ where: { id }, data: { step, outcome, tenantId } })

  const ending = await attempt(restore).catch(async (error: unknown) => {
    const params = { reason: messageOf(error).slice(0, 500) }
    await record('queued', { problems: [{ code: 'archive.interrupted', params }] })
    throw error
  })
  if (ending.ok) await record('done', { notes: ending.value.notes }, ending.value.id)
  else {
    const { problems = [] } = restore.run > MAX_RUNS ? (restore.outcome as Outcome) : {}
    await record('failed', { problems: [...ending.problems, ...problems] })
  }
}
