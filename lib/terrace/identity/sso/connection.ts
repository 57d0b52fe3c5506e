import { unseal } from '@/lib/terrace/foundation/core/secrets'
import { cached } from '@/lib/terrace/foundation/db/cached'
import { control, type Control } from '@/lib/terrace/foundation/db/control'
import { issuerOf } from '@/lib/terrace/identity/providers/issuer'
import type { OidcSettings } from '@/lib/terrace/identity/providers/oidc'
import type { SamlSettings } from '@/lib/terrace/identity/providers/saml'
import type { ServiceProvider } from '@/lib/terrace/identity/providers/saml-service'
import { knownPermissions } from '@/lib/terrace/kernel/access/permissions'
import { rootUrl } from '@/lib/terrace/tenancy/resolution/urls'

/** What an archive leaves out. The certificate is that of the tenant's own SAML key. */
type LeftOut = 'clientSecret' | 'metadataUrl' | 'certificate'

export type ProviderSettings = (
  ({ protocol: 'oidc' } & OidcSettings) | ({ protocol: 'saml' } & SamlSettings)
) & { toSetAgain?: LeftOut[] }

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

export function settingsOf({ settings }: Pick<Connection, 'settings'>): ProviderSettings {
  return JSON.parse(unseal(settings)) as ProviderSettings
}

/** What a restored connection still lacks. A test that passes shows that the certificate is in place. */
export function toSetAgainIn(connection: Connection): LeftOut[] {
  const { toSetAgain = [] } = settingsOf(connection)
  return toSetAgain.filter((part) => part !== 'certificate' || !connection.testedAt)
}

export function nameOf(settings: ProviderSettings): string {
  return settings.protocol === 'oidc' ? settings.issuer : settings.entityId
}

/** Equal for settings of the same provider. Subjects can differ by client, so that counts too. */
export function identityOf(connection: Pick<Connection, 'settings'>): string {
  const settings = settingsOf(connection)
  return settings.protocol === 'oidc'
    ? `oidc ${issuerOf(settings.issuer)} ${settings.clientId}`
    : `saml ${settings.entityId}`
}

/** Whether an owner who signs in through it lacks some of their permissions. */
export const isLimited = ({ withheld }: Connection): boolean =>
  knownPermissions(withheld).length > 0

export type Candidate = Pick<Connection, 'settings' | 'withheld'>

/** The connection as its next test will try it. */
export function underTest(connection: Connection): Connection {
  return {
    ...connection,
    ...(connection.candidate && (JSON.parse(unseal(connection.candidate)) as Candidate)),
  }
}
