import { z } from 'zod'
import { line } from '@/lib/terrace/foundation/input/fields'
import { problem } from '@/lib/terrace/foundation/input/parse-input'
import { publicUrl } from '@/lib/terrace/foundation/outbound/guarded-fetch'
import { MAX_CERTIFICATES, pemOf } from '@/lib/terrace/identity/providers/saml-metadata'
import { isWebUrl } from '@/lib/terrace/identity/providers/web-url'
import type { ProviderSettings } from '@/lib/terrace/identity/sso/connection'
import { accepted, type Restoring } from './restoring'
import type { Settings } from './settings-format'
import { withoutQuery } from './without-tokens'

type Archived = NonNullable<Settings['signIn']['connection']>['provider']

/** Each field is named, so that a secret which is added later stays out. */
export function archivedProvider(settings: ProviderSettings): Archived {
  const { protocol, trust } = settings
  if (protocol === 'oidc')
    return { protocol, trust, issuer: settings.issuer, clientId: settings.clientId }

  const { metadataUrl, toSetAgain = [] } = settings
  const isCut = metadataUrl !== undefined && withoutQuery(metadataUrl) !== metadataUrl
  return {
    protocol,
    trust,
    entityId: settings.entityId,
    signInUrl: settings.signInUrl,
    certificates: settings.certificates,
    takesOnlyPost: settings.takesOnlyPost,
    wantsSignedRequests: settings.wantsSignedRequests,
    signsRequests: settings.signsRequests,
    metadataUrl: isCut ? undefined : metadataUrl,
    needsMetadataUrl: isCut || toSetAgain.includes('metadataUrl'),
  }
}

const oidcChecks = z.object({ issuer: publicUrl, clientId: line(500) })

const samlChecks = z.object({
  entityId: z.string().min(1),
  signInUrl: z.string().refine(isWebUrl, problem('url.malformed')),
  certificates: z
    .array(z.string().refine((pem) => pemOf(pem.replace(/-----.*?-----/g, '')) === pem))
    .min(1)
    .max(MAX_CERTIFICATES),
  metadataUrl: publicUrl.optional(),
})

/** Undefined if the forms would refuse it. */
export async function restoredProvider(
  restoring: Restoring,
  archived: Archived,
): Promise<ProviderSettings | undefined> {
  if (archived.protocol === 'oidc') {
    const checked = accepted(restoring, archived.issuer, oidcChecks, archived)
    return checked && { ...archived, ...checked, clientSecret: '', toSetAgain: ['clientSecret'] }
  }
  const { needsMetadataUrl, ...settings } = archived
  if (!accepted(restoring, settings.entityId, samlChecks, settings)) return undefined
  const toSetAgain: ProviderSettings['toSetAgain'] = needsMetadataUrl ? ['metadataUrl'] : []
  if (!(await restoring.db.samlKey.count({ where: { tenantId: restoring.tenant.id } })))
    toSetAgain.push('certificate')
  return { ...settings, refusesSha1: true, toSetAgain }
}
