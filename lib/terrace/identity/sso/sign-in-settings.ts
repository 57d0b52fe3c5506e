import { X509Certificate } from 'node:crypto'
import { DAY, fromNow } from '@/lib/terrace/foundation/core/time'
import { noInput } from '@/lib/terrace/foundation/input/fields'
import { ok, type Problem, type Result } from '@/lib/terrace/foundation/results/result'
import type { Trust } from '@/lib/terrace/identity/providers/trust'
import { controlQuery } from '@/lib/terrace/kernel/operations/control-operation'
import {
  type Connection,
  isLimited,
  nameOf,
  serviceOf,
  settingsOf,
  toSetAgainIn,
  underTest,
} from './connection'
import { withheldBy } from './store-connection'

const WARNING_TIME = 30 * DAY

/** What the forms start from. It never holds the secret. */
export type Saved = {
  oidc?: { issuer: string; clientId: string; trust: Trust }
  saml?: { metadataUrl?: string; signsRequests?: boolean; trust?: Trust }
}

export type SamlStatus = {
  certificates: { fingerprint: string; endsAt: Date; isEnding: boolean }[]
  acceptsSha1: boolean
  refreshedAt: Date | null
  refreshProblems: Problem[]
}

function savedIn(connection: Connection): Saved {
  const settings = settingsOf(connection)
  const { trust } = settings
  if (settings.protocol === 'saml')
    return {
      saml: { metadataUrl: settings.metadataUrl, signsRequests: settings.signsRequests, trust },
    }
  const { issuer, clientId } = settings
  return { oidc: { issuer, clientId, trust: trust ?? 'verified' } }
}

function samlStatusOf(connection: Connection): SamlStatus | undefined {
  const settings = settingsOf(connection)
  if (settings.protocol !== 'saml') return undefined
  return {
    certificates: settings.certificates.map((pem) => {
      const { fingerprint256: fingerprint, validTo } = new X509Certificate(pem)
      const endsAt = new Date(validTo)
      return { fingerprint, endsAt, isEnding: endsAt < fromNow(WARNING_TIME) }
    }),
    acceptsSha1: !settings.refusesSha1,
    refreshedAt: connection.refreshedAt,
    refreshProblems: (connection.refreshProblems ?? []) as Problem[],
  }
}

export const getSignInSettings = controlQuery({
  permission: 'signIn.manage',
  input: noInput,
  async run({ db, tenant, permissions }) {
    const connection = await db.ssoConnection.findUnique({
      where: { tenantId: tenant.id },
      include: { defaultRole: true },
    })
    const latest = connection && underTest(connection)
    return ok({
      service: serviceOf(tenant.id),
      /** Whether a provider that the caller saves would withhold permissions. */
      wouldLimit: withheldBy({ permissions }).length > 0,
      connection: connection &&
        latest && {
          issuer: nameOf(settingsOf(latest)),
          saved: savedIn(latest),
          protocol: settingsOf(latest).protocol,
          saml: samlStatusOf(
            connection.candidate
              ? { ...latest, refreshedAt: null, refreshProblems: [] }
              : connection,
          ),
          isTested: connection.testedAt !== null,
          toSetAgain: toSetAgainIn(latest),
          wasRequired: connection.wasRequired,
          isReplacement: connection.candidate !== null,
          isLimited: connection.testedAt !== null && isLimited(connection),
          willBeLimited: isLimited(latest),
          testResult: connection.testResult as Result<{ email: string }> | null,
          defaultRole: connection.defaultRole?.key,
          defaultRoleName: connection.defaultRole?.name,
        },
    })
  },
})
