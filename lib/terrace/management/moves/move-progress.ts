import { translate } from '@/lib/terrace/foundation/i18n/translate'
import { type MoveStep, moveSteps } from './move'

/** The part of a move's record that says how far it is. */
export type MoveProgress = {
  step: string
  rowsCopied: number
  rowsTotal: number
  rowsBehind: number
  isCancelled?: boolean
  isInterrupted?: boolean
  error?: string | null
}

/** Its step, but for a cancelled move, which is undone by the same steps as one that failed. */
export function stateOf({
  step,
  isCancelled,
}: MoveProgress): MoveStep | 'cancelling' | 'cancelled' {
  if (!isCancelled) return step as MoveStep
  return step === 'failed' ? 'cancelled' : 'cancelling'
}

export function describeMove(move: MoveProgress, t = translate): string {
  if (move.isInterrupted && !move.isCancelled) return t('operator.move.interrupted')
  const { rowsCopied, rowsTotal, rowsBehind, error } = move
  const figures = { rowsCopied, rowsTotal, rowsBehind, reason: error ?? '' }
  return t(`operator.move.steps.${stateOf(move)}`, figures).trim()
}

/** The copy takes most of the time, so it counts for this many steps. */
const COPY_WEIGHT = 10

/** From 0 to 1. */
export function shareDone({ step, rowsCopied, rowsTotal }: MoveProgress): number {
  const steps: readonly string[] = moveSteps
  const index = steps.indexOf(step)
  const copied =
    step === 'copy'
      ? Math.min(rowsCopied / (rowsTotal || 1), 1)
      : Number(index > steps.indexOf('copy'))
  return (Math.max(index, 0) + copied * COPY_WEIGHT) / (steps.length + COPY_WEIGHT)
}
