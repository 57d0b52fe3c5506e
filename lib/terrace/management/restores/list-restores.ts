import { control } from '@/lib/terrace/foundation/db/control'
import { noInput } from '@/lib/terrace/foundation/input/fields'
import { ok, type Result } from '@/lib/terrace/foundation/results/result'
import { operatorOperation } from '@/lib/terrace/kernel/operations/operator-operation'
import type { ConsoleStep, Outcome, RestoreRequest } from './restore'

export type ListedRestore = Outcome & {
  id: string
  fileName: string
  bytes: number
  operator: string
  createdAt: Date
  step: ConsoleStep
  done: number
  total: number
  tenant: { slug: string; name: string } | null
}

/** Those of the last week, the newest first. */
export const listRestores = operatorOperation({
  permission: 'operator.read',
  input: noInput,
  async run(): Promise<Result<ListedRestore[]>> {
    const rows = await control().restore.findMany({
      orderBy: { createdAt: 'desc' },
      include: { tenant: { select: { slug: true, name: true } } },
    })
    return ok(
      rows.map(({ request, outcome, step, ...row }) => ({
        ...row,
        ...(outcome as Outcome),
        step: step as ConsoleStep,
        operator: (request as RestoreRequest).source.actor.name,
      })),
    )
  },
})
