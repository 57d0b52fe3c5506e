import type { IDToken } from 'openid-client'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { emailOf, flagOf, nameOf } from './claims'
import { GOOGLE, googleVouches } from './google-rule'
import { PERSONAL_ACCOUNTS } from './microsoft'
import type { Assertion } from './provider'
import { addressOf, type Trust } from './trust'

/** Entra, AD FS or Okta. They are known by their tokens, since each can run on a company's own domain. */
function isDirectory({ iss, tid, oid, unique_name, ver, jti }: IDToken): boolean {
  const isMicrosoft = Boolean((tid && oid) || unique_name)
  const isOkta = /\.okta(preview|-emea)?\.com$/.test(new URL(iss).hostname)
  return isMicrosoft || isOkta || (ver === 1 && String(jti).startsWith('ID.'))
}

/** Who an ID token is about. `more` is what the userinfo endpoint added. */
export function personFrom(
  claims: IDToken,
  more: Record<string, unknown> | undefined,
  trust?: Trust,
): Result<Assertion> {
  // Anyone can open a private account on a work address, and keeps it after leaving the company.
  if (claims.tid === PERSONAL_ACCOUNTS) return fail('provider.privateAccount')
  if (claims.iss === GOOGLE) {
    if (!claims.hd || !googleVouches(claims)) return fail('provider.privateAccount')
    const { sub: subject, email, name } = claims
    return ok({ subject, email: emailOf(email), isVouched: true, name: nameOf(name) })
  }

  const all: Record<string, unknown> = { ...claims, ...more }
  const login = emailOf(all.upn) ?? emailOf(all.preferred_username)
  const isManaged = isDirectory(claims)
  const isVerified = ![claims, more].some((each) => flagOf(each?.email_verified) === false)
  return ok({
    subject: claims.sub,
    ...addressOf({ email: emailOf(all.email), login, isVerified, isManaged }, trust),
    name: nameOf(all.name) ?? nameOf(all.given_name, all.family_name),
    // Elsewhere people may choose their own, and so could choose a colleague's.
    userName: isManaged || trust === 'domains' ? login : undefined,
  })
}
