// The console uploads an archive in parts, which wait in the control plane for a job to restore
// them. So no request is large or long, and any instance can take the next step.
import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { controlPool } from '@/lib/terrace/foundation/db/control'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import type { Problem } from '@/lib/terrace/foundation/results/result'
import type { Source } from '@/lib/terrace/kernel/audit/record'
import type { RestoreStep } from '@/lib/terrace/management/archives/restore-tenant'
import type { MoveTarget } from '@/lib/terrace/management/moves/plan-move'

/** The largest body that nginx takes by default. */
export const PART_BYTES = MEGABYTE

export type ConsoleStep = 'uploading' | 'queued' | RestoreStep | 'done' | 'failed'

/** From these a restore goes on by itself. */
export const underWay: ConsoleStep[] = ['queued', 'checking', 'loading', 'finishing']

export type RestoreRequest = {
  source: Source
  place: MoveTarget
  as?: string
  /** The slug that the operator typed, to agree that this tenant is replaced. */
  confirm?: string
}

/** Why it failed or was interrupted, and what is left to do by hand. */
export type Outcome = { problems?: Problem[]; notes?: Problem[] }

/** One part is in memory at a time. Prisma would copy it several times over. */
export async function* readParts(
  { id, bytes }: { id: string; bytes: number },
  onRead?: (bytes: number) => void,
): AsyncGenerator<Uint8Array> {
  for (let number = 0; number * PART_BYTES < bytes; number++) {
    const { rows } = await controlPool().query<{ content: Buffer }>(
      'SELECT content FROM control.restore_parts WHERE restore_id = $1 AND number = $2',
      [id, number],
    )
    const part = rows.pop()
    if (!part) throw new SetupError('A part of the uploaded archive is missing.')
    onRead?.(number * PART_BYTES + part.content.length)
    yield part.content
  }
}
