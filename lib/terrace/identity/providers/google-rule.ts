import { emailOf, flagOf } from './claims'

export const GOOGLE = 'https://accounts.google.com'

type Claims = Record<string, unknown>

export function googleVouches(claims: Claims): boolean {
  const domain = emailOf(claims.email)?.split('@')[1]
  // An email address that Google does not host was verified once, and may have changed hands since.
  const isHosted = domain !== undefined && (domain === 'gmail.com' || domain === claims.hd)
  return isHosted && flagOf(claims.email_verified) === true
}
