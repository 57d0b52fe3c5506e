import { unseal } from '@/lib/terrace/foundation/core/secrets'
import { cached } from '@/lib/terrace/foundation/db/cached'
import { control, type Control } from '@/lib/terrace/foundation/db/control'
import type { OidcSettings } from '@/lib/terrace/identity/providers/oidc'
import type { SamlSettings, ServiceProvider } from '@/lib/terrace/identity/providers/saml'
import { rootUrl } from '@/lib/terrace/tenancy/resolution/urls'

export type ProviderSettings =
  ({ protocol: 'oidc' } & OidcSettings) | ({ protocol: 'saml' } & SamlSettings)

export type Connection = Control.SsoConnectionGetPayload<object>

export const connectionOf = cached({
  name: 'ssoConnection',
  tags: (tenantId: string) => [`connection:${tenantId}`],
  load: async (tenantId) =>
    (await control().ssoConnection.findUnique({ where: { tenantId } })) ?? undefined,
})

/** Each tenant has URLs of its own, so that an answer meant for one is of no use at another. */
export function serviceOf(tenantId: string): ServiceProvider {
  return {
    entityId: rootUrl(`/api/sso/${tenantId}/metadata`),
    acsUrl: rootUrl(`/api/sso/${tenantId}/callback`),
  }
}

export function settingsOf({ settings }: Connection): ProviderSettings {
  return JSON.parse(unseal(settings)) as ProviderSettings
}

export type Candidate = Pick<Connection, 'settings' | 'withheld'>

/** The connection as its next test will try it. */
export function underTest(connection: Connection): Connection {
  return {
    ...connection,
    ...(connection.candidate && (JSON.parse(unseal(connection.candidate)) as Candidate)),
  }
}
