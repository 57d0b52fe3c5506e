import { MINUTE } from '@/lib/terrace/foundation/core/time'
import { hashToken } from '@/lib/terrace/foundation/core/tokens'
import { type Control, control, withControl } from '@/lib/terrace/foundation/db/control'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import {
  memberOfSession,
  readAccessToken,
  refreshTokens,
  type Tokens,
} from '@/lib/terrace/identity/app-tokens/app-tokens'
import { connectApp } from '@/lib/terrace/identity/app-tokens/manage-apps'
import { consumeFlow } from '@/lib/terrace/identity/auth/flows'
import { system } from '@/lib/terrace/kernel/access/caller'
import { recordInControl } from '@/lib/terrace/kernel/audit/record'
import { inControl } from '@/lib/terrace/kernel/operations/control-operation'
import { tenantById } from '@/lib/terrace/tenancy/tenants/directory'
import { type Consent, consentingMember } from './consent'
import { tenantOfResource } from './resource'

const CODE_LIFETIME = 2 * MINUTE

type Sent = { client_id: string; resource?: string }

/** A client may leave the resource out, and gets the one that the member agreed to. */
async function isFor(tenantId: string, { resource }: Sent): Promise<boolean> {
  return resource === undefined || (await tenantOfResource(resource))?.id === tenantId
}

function endApp(where: Control.SessionWhereInput & { clientId: string }): Promise<void> {
  return withControl(async (db) => {
    const app = await db.session.findFirst({ where })
    if (!app?.tenantId || !(await db.session.deleteMany({ where: { id: app.id } })).count) return
    const source = { tenant: { id: app.tenantId }, actor: system }
    await recordInControl(db, source, 'key.appDisconnected', { name: app.userAgent })
  })
}

/** A code works once. A second use means that it was copied, and ends what the first began. */
export async function redeemCode(
  sent: Sent & { code: string; code_verifier: string; redirect_uri?: string },
  ip: string,
): Promise<Result<Tokens>> {
  const { code, code_verifier: verifier, client_id: clientId } = sent
  const tokenHash = hashToken(`${code} ${verifier}`)
  const consent = await consumeFlow<Consent & { issuedAt: number }>(code, 'oauth-code')
  if (!consent) await endApp({ tokenHash, clientId })
  if (
    consent?.clientId !== clientId ||
    consent.issuedAt < Date.now() - CODE_LIFETIME ||
    consent.codeChallenge !== hashToken(verifier) || // That hash is PKCE's S256.
    consent.redirectUri !== (sent.redirect_uri ?? consent.redirectUri)
  )
    return fail('oauth.badGrant')
  if (!(await isFor(consent.tenantId, sent))) return fail('oauth.badResource')

  const member = await consentingMember(consent)
  if (!member.ok) return member
  const app = await inControl({ ...member.value, ip }, (context) =>
    connectApp(context, { name: consent.clientName, clientId, tokenHash }),
  )
  return app.ok ? ok(app.value.tokens) : app
}

const holding = (token: string): Control.SessionWhereInput => ({
  refreshTokens: { some: { tokenHash: hashToken(token) } },
})

/** It fails once the session no longer meets the tenant's rules, so that the client asks anew. */
export async function redeemRefreshToken(
  sent: Sent & { refresh_token: string },
): Promise<Result<Tokens>> {
  const { refresh_token: token, client_id: clientId } = sent
  const app = await control().session.findFirst({ where: { ...holding(token), clientId } })
  const tenant = app?.tenantId && (await tenantById(app.tenantId))
  if (!tenant || !(await memberOfSession(tenant, app))) return fail('oauth.badGrant')
  if (!(await isFor(tenant.id, sent))) return fail('oauth.badResource')
  const tokens = await refreshTokens(tenant, token, clientId)
  return tokens ? ok(tokens) : fail('oauth.badGrant')
}

/** RFC 7009. Either kind of token disconnects the app, and an unknown one is no error. */
export async function revokeToken(token: string, clientId: string): Promise<void> {
  const claims = await readAccessToken(token)
  await endApp({ ...(claims ? { tokenHash: claims.sid } : holding(token)), clientId })
}
