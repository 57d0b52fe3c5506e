import type { Result } from '@/lib/terrace/foundation/results/result'

/** What a provider says of the person who has signed in there. */
export type Assertion = {
  subject: string
  /** Normalised. */
  email?: string
  /** Whether the provider stands behind the email address, and has not just been told it. */
  isVouched: boolean
  name?: string
  /** What they sign in to the provider as, in lower case. A directory sends the same as `userName`. */
  userName?: string
}

/** What must be kept on the server between the two halves of a sign-in. */
export type Checks = Record<string, string>

export type IdentityProvider = {
  /** Where to send the browser, and the form to post there if a link will not do. `state` comes back with the answer, unless the result names another. */
  start: (request: {
    state: string
    forceLogin?: boolean
  }) => Promise<
    Result<{ url: string; form?: Record<string, string>; state?: string; checks: Checks }>
  >
  /** `answer` is the query or the form that came back. The caller sees to it that a state is used once. */
  finish: (request: {
    state: string
    checks: Checks
    answer: URLSearchParams
  }) => Promise<Result<Assertion>>
}
