import type { ErrorCode } from '@/lib/terrace/foundation/i18n/messages'
import { fail, ok, type Result } from './result'

const failures: Partial<Record<string, ErrorCode>> = {
  P2002: 'conflict.duplicate',
  P2003: 'conflict.linked',
  P2014: 'conflict.linked',
  P2025: 'notFound',
}

/**
 * A Prisma call's result, in which a missing row, a duplicate or a broken reference is an expected
 * failure. The transaction cannot go on after one, so return it.
 */
export async function resultOf<T>(call: PromiseLike<T>): Promise<Result<T>> {
  try {
    return ok(await call)
  } catch (error) {
    const code = failures[(error as { code?: string }).code ?? '']
    if (code) return fail(code)
    throw error
  }
}
