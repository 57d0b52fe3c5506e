import { type JWTPayload, jwtVerify, SignJWT } from 'jose'
import { keysFor } from '@/lib/terrace/foundation/core/secrets'
import { fromNow, MINUTE, SECOND } from '@/lib/terrace/foundation/core/time'
import { hashToken, newToken } from '@/lib/terrace/foundation/core/tokens'
import { type Control, type ControlDb, withControl } from '@/lib/terrace/foundation/db/control'
import { sessionByHash, SESSION_LIFETIME } from '@/lib/terrace/identity/sessions/sessions'
import { authorizeSession } from '@/lib/terrace/identity/sso/authorize-session'
import { APP_HOST, type Caller, type Session, system } from '@/lib/terrace/kernel/access/caller'
import { recordInControl } from '@/lib/terrace/kernel/audit/record'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'

// An app's chain of tokens is a session of its own, for one tenant. An access token names that
// session and the tenant, and nothing of the person, so roles are read at each request.

const ACCESS_LIFETIME = 15 * MINUTE

/** In OAuth 2.0's names, so that its client libraries can refresh them. */
export type Tokens = {
  access_token: string
  token_type: 'Bearer'
  expires_in: number
  refresh_token: string
}

/** A token is for one of these. An app with an OAuth client gets MCP's. */
type Api = 'rest' | 'mcp'

type Claims = { sid: string; app?: string }

const audienceOf = (tenantId: string, api: Api): string =>
  api === 'mcp' ? `${tenantId}/mcp` : tenantId

export async function issueTokens(
  db: ControlDb,
  { id, tokenHash, clientId, userAgent }: Control.SessionModel,
  tenantId: string,
): Promise<Tokens> {
  const refreshToken = `trr_${newToken()}`
  await db.refreshToken.create({ data: { tokenHash: hashToken(refreshToken), sessionId: id } })
  const [key] = keysFor('tokens')
  const accessToken = await new SignJWT({ sid: tokenHash, ...(clientId && { app: userAgent }) })
    .setProtectedHeader({ alg: 'HS256', kid: key.id })
    .setAudience(audienceOf(tenantId, clientId ? 'mcp' : 'rest'))
    .setIssuedAt()
    .setExpirationTime(fromNow(ACCESS_LIFETIME))
    .sign(key.bytes)
  return {
    access_token: accessToken,
    token_type: 'Bearer',
    expires_in: ACCESS_LIFETIME / SECOND,
    refresh_token: refreshToken,
  }
}

/** Only the provider can say that someone still works there, so what began by SSO never renews. */
export function renewedExpiry(session: { memberId: string | null; expiresAt: Date }): Date {
  return session.memberId ? session.expiresAt : fromNow(SESSION_LIFETIME)
}

/** Each refresh token works once. A second use means that it was copied, and ends the chain. */
export function refreshTokens(
  { id: tenantId }: Tenant,
  token: string,
  clientId: string | null = null,
): Promise<Tokens | undefined> {
  const tokenHash = hashToken(token)
  return withControl(async (db) => {
    const where = {
      tenantId,
      clientId,
      expiresAt: { gt: new Date() },
      refreshTokens: { some: { tokenHash } },
    }
    // The update makes two uses at once take turns.
    const [session] = await db.session.updateManyAndReturn({ where, data: { host: APP_HOST } })
    if (!session) return undefined
    await db.session.update({
      where: { id: session.id },
      data: { expiresAt: renewedExpiry(session) },
    })

    const { count } = await db.refreshToken.updateMany({
      where: { tokenHash, isUsed: false },
      data: { isUsed: true },
    })
    if (count > 0) return issueTokens(db, session, tenantId)
    await db.session.delete({ where: { id: session.id } })
    await recordInControl(db, { tenant: { id: tenantId }, actor: system }, 'key.tokenReused', {
      name: session.userAgent,
    })
    return undefined
  })
}

/** Nothing, unless we signed it and it has not expired. */
export async function readAccessToken(token: string): Promise<(Claims & JWTPayload) | undefined> {
  const keyOf = ({ kid }: { kid?: string }): Uint8Array =>
    (keysFor('tokens').find(({ id }) => id === kid) ?? keysFor('tokens')[0]).bytes
  return jwtVerify<Claims>(token, keyOf, { algorithms: ['HS256'] }).then(
    ({ payload }) => payload,
    () => undefined,
  )
}

/** The member whose session that is, while it meets the tenant's rules. Support is no member. */
export async function memberOfSession(
  tenant: Tenant,
  { tokenHash, host }: { tokenHash: string; host: string | null },
): Promise<{ caller: Caller; session: Session } | undefined> {
  const session = host && (await sessionByHash(tokenHash, { tenantId: tenant.id, host }))
  if (!session) return undefined
  const admitted = await authorizeSession(tenant, session)
  return admitted.ok && !admitted.value.support ? { caller: admitted.value, session } : undefined
}

/** The member as a caller, if the token is valid, this tenant's and for this API. */
export async function tokenCaller(
  tenant: Tenant,
  token: string,
  api: Api = 'rest',
): Promise<Caller | undefined> {
  const claims = await readAccessToken(token)
  if (claims?.aud !== audienceOf(tenant.id, api)) return undefined
  const { caller } =
    (await memberOfSession(tenant, { tokenHash: claims.sid, host: APP_HOST })) ?? {}
  return caller && claims.app ? { ...caller, actor: { ...caller.actor, via: claims.app } } : caller
}
