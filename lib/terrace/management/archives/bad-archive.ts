import { describeProblem } from '@/lib/terrace/foundation/results/describe-problem'
import type { Problem } from '@/lib/terrace/foundation/results/result'

export class BadArchive extends Error {
  constructor(readonly problem: Problem) {
    super(describeProblem(problem))
  }
}

export const damaged = (line: number): BadArchive =>
  new BadArchive({ code: 'archive.damaged', params: { line } })
