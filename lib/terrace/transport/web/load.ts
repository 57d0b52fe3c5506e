import { forbidden, notFound } from 'next/navigation'
import type { Result } from '@/lib/terrace/foundation/results/result'
import type { Permission } from '@/lib/terrace/kernel/access/permissions'
import { requireAccess } from '@/lib/terrace/kernel/audit/refusals'
import type { OperatorOperation } from '@/lib/terrace/kernel/operations/operator-operation'
import type { AnyOperation } from '@/lib/terrace/kernel/operations/public-operation'
import { currentCaller } from './current-caller'
import { currentOperator } from './current-operator'
import { runQuery } from './current-visit'

/** A page's input is its URL, so what an operation refuses is a page that does not exist. */
export function valueOrErrorPage<T>(result: Result<T>): T {
  if (result.ok) return result.value
  return result.problems[0]?.code === 'forbidden' ? forbidden() : notFound()
}

/** Runs a query for a page, as the signed-in member unless the query is public. */
export async function load<T>(query: AnyOperation<T>, input?: unknown): Promise<T> {
  return valueOrErrorPage(await runQuery(query, input))
}

/** For a page that loads nothing which needs this permission, but is of no use without it. */
export async function requirePermission(permission: Permission): Promise<void> {
  valueOrErrorPage(await requireAccess(await currentCaller(), permission))
}

/** Runs a query for a page of the console. */
export async function loadAsOperator<T>(query: OperatorOperation<T>, input?: unknown): Promise<T> {
  return valueOrErrorPage(await query(await currentOperator(), input))
}
