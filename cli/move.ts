import { onInterrupt } from '@/lib/terrace/foundation/core/on-interrupt'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { controlPool } from '@/lib/terrace/foundation/db/control'
import { isLocked } from '@/lib/terrace/foundation/db/locks'
import { placeOf } from '@/lib/terrace/foundation/db/placement'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { translate } from '@/lib/terrace/foundation/i18n/translate'
import { systemCaller } from '@/lib/terrace/kernel/access/caller'
import { changeParent } from '@/lib/terrace/management/console/manage-tenants'
import { cancelMove } from '@/lib/terrace/management/console/moves'
import { moveLock } from '@/lib/terrace/management/moves/move'
import type { MoveTarget } from '@/lib/terrace/management/moves/plan-move'
import { moveTenant, settleCancelled } from '@/lib/terrace/management/moves/run-move'
import { sayWaiting } from './inspect'
import { type MoveDisplay, moveDisplay } from './move-display'
import { operate, showTenant, tenantNamed } from './operate'
import { type Report, valueOrExit } from './output'

export type MoveOptions = MoveTarget & { parent?: string | false; cancel?: boolean }

/** Ctrl-C cancels, and a second one quits without waiting for that. */
export function cancelOnInterrupt(display: MoveDisplay, cancel: () => void): void {
  onInterrupt(() => {
    cancel()
    display.say('Cancelling… Press Ctrl-C again to leave the clearing up to the worker.')
    // Not at once, because npm may pass the first one on a second time.
    setTimeout(() => process.once('SIGINT', () => process.exit(130)), SECOND).unref()
  })
}

async function moveRows(slug: string, wish: MoveTarget): Promise<void> {
  const tenant = await tenantNamed(slug)
  const display = moveDisplay()
  const interrupted = new AbortController()
  const { signal } = interrupted
  cancelOnInterrupt(display, () => interrupted.abort())

  if (await isLocked(controlPool(), moveLock(tenant.id))) sayWaiting(slug)
  const moved = moveTenant(systemCaller(tenant), wish, { ...display.watch(slug), signal })
  valueOrExit(await moved.finally(() => display.end(slug)))
  if (placeOf((await tenantNamed(slug)).placement) === placeOf(tenant.placement))
    display.say(translate('errors.move.alreadyThere'))
  else if (signal.aborted) display.say(translate('errors.move.tooLate'))
}

async function cancelRunning(slug: string): Promise<void> {
  await operate(cancelMove, { slug })
  console.error('The move is cancelled. Waiting for its copy to be removed…')
  await settleCancelled((await tenantNamed(slug)).id)
}

export async function move(
  slug: string,
  { parent, cancel, ...wish }: MoveOptions,
): Promise<Report> {
  const wantsPlace = Object.keys(wish).length > 0
  if (parent === undefined && !wantsPlace && !cancel)
    throw new SetupError('Say where to, with --isolation, --shard, --region or --parent.')
  if (cancel) await cancelRunning(slug)
  if (parent !== undefined) await operate(changeParent, { slug, parent: parent || null })
  if (wantsPlace) await moveRows(slug, wish)
  return showTenant(slug)
}
