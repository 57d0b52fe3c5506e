import { translate } from '@/lib/terrace/foundation/i18n/translate'
import type { Problem } from './result'

export function describeProblem({ code, params }: Problem, t = translate): string {
  return t(`errors.${code}`, params)
}

export function describeProblems(problems: Problem[], t = translate): string {
  return problems.map((problem) => describeProblem(problem, t)).join(' ')
}
