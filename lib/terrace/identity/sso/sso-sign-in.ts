import { z } from 'zod'
import { normaliseEmail } from '@/lib/terrace/foundation/core/email'
import { withQuery } from '@/lib/terrace/foundation/core/paths'
import { seal } from '@/lib/terrace/foundation/core/secrets'
import { newToken } from '@/lib/terrace/foundation/core/tokens'
import { control } from '@/lib/terrace/foundation/db/control'
import { line } from '@/lib/terrace/foundation/input/fields'
import { fail, failField, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { consumeFlow, saveFlow } from '@/lib/terrace/identity/auth/flows'
import { unsealNext } from '@/lib/terrace/identity/auth/sealed-next'
import type { IdentityProvider } from '@/lib/terrace/identity/providers/provider'
import { isUnsolicited } from '@/lib/terrace/identity/providers/unsolicited'
import { visitorOperation } from '@/lib/terrace/identity/sessions/visitor-operation'
import { recordFailedSignIn } from '@/lib/terrace/kernel/audit/refusals'
import { clientOf } from '@/lib/terrace/kernel/rate-limits/client-ip'
import { rateLimit } from '@/lib/terrace/kernel/rate-limits/rate-limit'
import { rootUrl, tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { tenantById, tenantBySlug } from '@/lib/terrace/tenancy/tenants/directory'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import {
  type Connection,
  connectionOf,
  type ProviderSettings,
  serviceOf,
  settingsOf,
  toSetAgainIn,
  underTest,
} from './connection'
import { samlKeyOf } from './saml-key'
import { type Flow, type HandOff, purposeOf, settingsFor, snapshotOf } from './sso-flow'
import { personOf } from './sso-member'
import { signInMember } from './sso-session'
import { noteTest } from './store-connection'

// The way to a tenant's provider and back. It answers on the root host.

async function providerOf({ id }: Tenant, settings: ProviderSettings): Promise<IdentityProvider> {
  if (settings.protocol === 'saml') {
    const { samlProvider } = await import('@/lib/terrace/identity/providers/saml')
    return samlProvider(settings, serviceOf(id), () => samlKeyOf(id))
  }
  const { oidcProvider } = await import('@/lib/terrace/identity/providers/oidc')
  return oidcProvider(settings, serviceOf(id).acsUrl)
}

async function connectionFor({ id }: Tenant, handOff?: HandOff): Promise<Connection | undefined> {
  const connection = await connectionOf(id)
  if (!handOff) return connection && underTest(connection)
  return connection?.testedAt ? connection : undefined
}

/** Returns where to send the browser. With no hand-off it is a test, which signs nobody in. */
export async function startSso(
  tenant: Tenant,
  handOff?: HandOff,
  ip?: string,
): Promise<Result<string>> {
  const connection = await connectionFor(tenant, handOff)
  if (!connection) return fail('sso.notConnected')
  if (toSetAgainIn(connection).includes('clientSecret')) return fail('sso.needsSecret')
  const state = newToken()
  const started = await (await providerOf(tenant, settingsOf(connection))).start({ state })
  if (!started.ok) {
    if (handOff) await recordFailedSignIn({ tenant, ip }, 'sso', started.problems)
    return started
  }

  const { url, form, checks } = started.value
  const flow: Flow = {
    ...snapshotOf(connection),
    checks,
    handOff: handOff && { ...handOff, next: seal(handOff.next) },
    request: form && { url, form },
  }
  await saveFlow(state, purposeOf(tenant.id), flow)
  return ok(form ? rootUrl(withQuery(`/api/sso/${tenant.id}/request`, { state })) : url)
}

/** Takes the provider's answer, and returns where the browser goes next. */
export async function finishSso(
  tenant: Tenant,
  answer: URLSearchParams,
  ip?: string,
): Promise<Result<string>> {
  const state = answer.get('state') ?? answer.get('RelayState') ?? ''
  const flow = await consumeFlow<Flow>(state, purposeOf(tenant.id))
  // Anyone can send a browser here with an answer of their own, so none of it is believed.
  if (!flow && isUnsolicited(answer)) return ok(ssoUrl(tenant, '/', 'portal'))
  const connection = await connectionFor(tenant, flow?.handOff)
  const settings = flow && connection && settingsFor(flow, connection)
  if (!settings) return fail('signIn.flowExpired')

  const provider = await providerOf(tenant, settings)
  const asserted = await provider.finish({ state, checks: flow.checks, answer })
  const person = await personOf(tenant.id, asserted)
  const { email, isVouched } = asserted.ok ? asserted.value : {}
  if (!flow.handOff) {
    const result = person.ok ? ok({ email: person.value.email }) : person
    await noteTest(connection, email && !isVouched ? fail('sso.unverified', { email }) : result)
    return ok(tenantUrl(tenant, '/settings/sign-in'))
  }

  const handOff = { ...flow.handOff, next: unsealNext(flow.handOff.next) ?? '/' }
  const next = person.ok ? await signInMember(tenant, connection, person.value, handOff) : person
  if (!next.ok)
    await recordFailedSignIn(
      { tenant, ip, email: isVouched ? email : undefined },
      'sso',
      next.problems,
    )
  return next
}

export const ssoUrl = (tenant: Tenant, next = '/', sso: '1' | 'portal' = '1'): string =>
  tenantUrl(tenant, withQuery('/auth/start', { sso, next }))

/** By an email address at one of its domains, or by its slug. */
export const routeToSso = visitorOperation({
  input: z.object({ who: line(320) }),
  async run(visitor, { who }) {
    const allowed = await rateLimit({ slugChecksPerClient: clientOf(visitor) })
    if (!allowed.ok) return allowed
    const provenName = normaliseEmail(who)?.split('@')[1]
    const domain =
      provenName && (await control().domain.findFirst({ where: { purpose: 'email', provenName } }))
    const tenant = domain
      ? await tenantById(domain.tenantId)
      : await tenantBySlug(who.toLowerCase())
    return tenant && (await connectionOf(tenant.id))?.testedAt
      ? ok({ to: ssoUrl(tenant) })
      : failField('who', 'sso.notFound')
  },
})
