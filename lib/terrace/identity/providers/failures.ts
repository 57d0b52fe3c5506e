import { fail, type Failure } from '@/lib/terrace/foundation/results/result'

// A reason is shown to people and logged, so it never quotes a token or a provider's free text.

export const refused = (reason: string): Failure => fail('provider.refused', { reason })

export const unreachable = (reason: string): Failure => fail('provider.unreachable', { reason })

/** An error code that a provider sent, if it looks like one: anyone can write to a callback URL. */
export function errorCode(value: unknown): string {
  return typeof value === 'string' && /^[a-z_]{1,40}$/i.test(value) ? value : 'an unknown error'
}
