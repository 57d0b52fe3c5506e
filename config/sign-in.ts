import Apple from 'next-auth/providers/apple' // sample
import type { SignInProvider } from '@/lib/terrace/config'

/**
 * Any OAuth or OpenID Connect provider of Auth.js. Each gets its button once `AUTH_<ID>_ID` and
 * `AUTH_<ID>_SECRET` are set. Google, GitHub and Microsoft need no line. See docs/sign-in.md.
 */
export const signInProviders: SignInProvider[] = [
  { provider: Apple, trustEmail: true }, // sample
]
