import { fail, type Failure } from '@/lib/terrace/foundation/results/result'

// A reason is shown to people and logged, so it never quotes a token or a provider's free text.

export const refused = (reason: string): Failure => fail('provider.refused', { reason })

export const unreachable = (reason: string): Failure => fail('provider.unreachable', { reason })

/** An error code that a provider sent, if it looks like one: anyone can write to a callback URL. */
export function errorCode(value: unknown): string {
  return typeof value === 'string' && /^[a-z_]{1,40}$/i.test(value) ? value : 'an unknown error'
}

/** From an OAuth error or a SAML status. One code serves for many causes, so the text decides. */
export function declined(code: string | undefined, description: string): Failure {
  if (code === 'RequestDenied' || /AADSTS50105\b|not assigned/i.test(description))
    return fail('provider.notAssigned')
  if (code?.startsWith('user_cancelled_')) return fail('provider.cancelled') // Apple, LinkedIn
  if (code !== 'access_denied' && code !== 'AuthnFailed') return refused(errorCode(code))
  const isOwnChoice = /cancel|abort|declin|consent|user (has )?(denied|did not)/i.test(description)
  return fail(!description || isOwnChoice ? 'provider.cancelled' : 'provider.denied')
}
