import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { sqlState } from '@/lib/terrace/foundation/db/owner'
import type { Problem } from '@/lib/terrace/foundation/results/result'
import { BadArchive } from './read-archive'

/** Classes 21 to 23: a value or a key that the tables do not take. */
const REFUSED = /^2[123]/

/** Where Prisma keeps PostgreSQL's own error. */
type Wrapped = {
  meta?: { driverAdapterError?: { cause?: { originalCode?: string; originalMessage?: string } } }
}

/** What is wrong with the archive, if that is why its restore threw. */
export function problemOf(error: unknown): Problem | undefined {
  if (error instanceof BadArchive) return error.problem
  if (REFUSED.test(sqlState(error) ?? ''))
    return { code: 'archive.badRow', params: { reason: messageOf(error) } }
  const { originalCode = '', originalMessage: reason = '' } =
    (error as Wrapped | undefined)?.meta?.driverAdapterError?.cause ?? {}
  return REFUSED.test(originalCode) ? { code: 'archive.badEntry', params: { reason } } : undefined
}
