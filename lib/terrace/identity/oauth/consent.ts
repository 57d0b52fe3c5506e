// Members who come by SSO have no session on the root host, so the way to consent is a hand-off
// in reverse, which also applies every sign-in rule of the tenant:
//   1. the root host checks the request, keeps a nonce in a cookie, and sends the browser off;
//   2. the tenant's host sees who it is, and sends it back with a ticket;
//   3. the root host asks whoever has both the ticket and the nonce.
import { z } from 'zod'
import { hashToken, newToken } from '@/lib/terrace/foundation/core/tokens'
import { control } from '@/lib/terrace/foundation/db/control'
import { flag } from '@/lib/terrace/foundation/input/fields'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { memberOfSession } from '@/lib/terrace/identity/app-tokens/app-tokens'
import { checkRoomForApp } from '@/lib/terrace/identity/app-tokens/manage-apps'
import { consumeFlow, peekFlow, saveFlow } from '@/lib/terrace/identity/auth/flows'
import type { Caller, Session } from '@/lib/terrace/kernel/access/caller'
import { guarded } from '@/lib/terrace/kernel/operations/guarded'
import { tenantById } from '@/lib/terrace/tenancy/tenants/directory'
import { answerUrl, type AuthorizationRequest, type Refusal } from './authorization-request'
import { checkMcpIsOpen } from './resource'

type Begun = AuthorizationRequest & { nonceHash: string }

/** A request, and the session in its tenant of the member who is asked. */
export type Consent = Begun & { sessionId: string }

async function keep(purpose: string, details: object): Promise<string> {
  const token = newToken()
  await saveFlow(token, purpose, details)
  return token
}

/** Returns the id that the tenant's host takes. */
export function beginConsent(request: AuthorizationRequest, nonce: string): Promise<string> {
  return keep('oauth-request', { ...request, nonceHash: hashToken(nonce) })
}

/** Returns the ticket. It is new, because whoever began may have sent the link to someone else. */
export async function vouchFor(
  { tenant, session, support }: Caller & { session: Session },
  id: string,
): Promise<Result<string> | Refusal> {
  const begun = await peekFlow<Begun>(id, 'oauth-request')
  if (begun?.tenantId !== tenant.id) return fail('oauth.expired')
  if (support)
    return {
      ...fail('oauth.notForSupport'),
      returnTo: answerUrl(begun, { error: 'access_denied' }),
    }
  return ok(await keep('oauth-consent', { ...begun, sessionId: session.id }))
}

/** Asked at each step, since they may sign out or the rules may change in between. */
export async function consentingMember({ tenantId, sessionId }: Consent): Promise<Result<Caller>> {
  const tenant = await tenantById(tenantId)
  const record = await control().session.findUnique({ where: { id: sessionId } })
  const member = tenant && record && (await memberOfSession(tenant, record))
  if (!member) return fail('oauth.expired')
  const open = await checkMcpIsOpen(tenant)
  return open.ok ? ok({ ...member.caller, session: member.session }) : open
}

export async function openConsent(
  ticket: string,
  nonce: string,
): Promise<Result<Consent & { caller: Caller }>> {
  const consent = await peekFlow<Consent>(ticket, 'oauth-consent')
  if (consent?.nonceHash !== hashToken(nonce)) return fail('oauth.expired')
  const caller = await consentingMember(consent)
  return caller.ok ? ok({ ...consent, caller: caller.value }) : caller
}

/** Works once. Returns where the browser takes the answer. */
export const answerConsent = guarded((browser: { nonce: string }) => ok(browser), {
  input: z.object({ ticket: z.string(), allows: flag }),
  async run({ nonce }, { ticket, allows }): Promise<Result<string>> {
    const opened = await openConsent(ticket, nonce)
    if (!opened.ok) return opened
    const room = allows ? await checkRoomForApp(control(), opened.value.caller) : ok()
    if (!room.ok) return room
    const consent = await consumeFlow<Consent>(ticket, 'oauth-consent')
    if (!consent) return fail('oauth.expired')

    if (!allows) return ok(answerUrl(consent, { error: 'access_denied' }))
    const code = await keep('oauth-code', { ...consent, issuedAt: Date.now() })
    return ok(answerUrl(consent, { code }))
  },
})

/** The reason stays on the server, so that no link can put words on the page that shows it. */
export const keepRefusal = (refusal: Refusal): Promise<string> => keep('oauth-refusal', refusal)

export async function readRefusal(id: string): Promise<Refusal> {
  return (await peekFlow<Refusal>(id, 'oauth-refusal')) ?? fail('oauth.expired')
}
