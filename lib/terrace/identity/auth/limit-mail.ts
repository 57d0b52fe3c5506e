import type { Result } from '@/lib/terrace/foundation/results/result'
import type { Visitor } from '@/lib/terrace/identity/sessions/visitor'
import { clientOf } from '@/lib/terrace/kernel/rate-limits/client-ip'
import { rateLimit } from '@/lib/terrace/kernel/rate-limits/rate-limit'

/** For every mail that a stranger can cause. It counts alike whether or not there is an account. */
export function limitMail(visitor: Visitor, email: string): Promise<Result> {
  return rateLimit({
    mailsPerClient: clientOf(visitor),
    mailsPerEmail: email,
    mailsPerEmailDaily: email,
  })
}
