import { generateServiceProviderMetadata, SAML, type SamlConfig } from '@node-saml/node-saml'
import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { hashToken, newToken } from '@/lib/terrace/foundation/core/tokens'
import { ok } from '@/lib/terrace/foundation/results/result'
import { refused } from './failures'
import type { IdentityProvider } from './provider'
import { assertionFailure, CLOCK_SKEW, libraryFailure, responseFailure } from './saml-checks'
import { personIn } from './saml-person'
import { isWebUrl } from './web-url'
import { parseXml } from './xml'

export type SamlSettings = { entityId: string; signInUrl: string; certificates: string[] }
export type ServiceProvider = { entityId: string; acsUrl: string }

const MAX_ANSWER = MEGABYTE / 4

/** A tenant's own SAML 2.0 provider. Only answers to our own requests are accepted. */
export function samlProvider(settings: SamlSettings, service: ServiceProvider): IdentityProvider {
  const library = (options?: Partial<SamlConfig>): SAML =>
    new SAML({
      entryPoint: settings.signInUrl,
      idpCert: settings.certificates,
      issuer: service.entityId,
      audience: service.entityId,
      callbackUrl: service.acsUrl,
      // With neither demanded the library needs one of the two. Entra signs one, Google the other.
      wantAssertionsSigned: false,
      wantAuthnResponseSigned: false,
      acceptedClockSkewMs: CLOCK_SKEW,
      // The defaults ask for a password and an email NameID, which many providers then refuse.
      disableRequestedAuthnContext: true,
      identifierFormat: null,
      ...options,
    })

  const start: IdentityProvider['start'] = async ({ state, forceLogin = false }) => {
    if (!isWebUrl(settings.signInUrl)) return refused('the sign-in URL is not an HTTPS URL')
    // An XML id may not start with a digit.
    const requestId = `_${newToken()}`
    const saml = library({ generateUniqueId: () => requestId, forceAuthn: forceLogin })
    return ok({ url: await saml.getAuthorizeUrlAsync(state, {}), checks: { requestId } })
  }

  const finish: IdentityProvider['finish'] = async ({ state, checks: { requestId }, answer }) => {
    if (!requestId || answer.get('RelayState') !== state)
      return refused('it answers another request')
    const SAMLResponse = answer.get('SAMLResponse') ?? ''
    if (SAMLResponse.length > MAX_ANSWER) return refused('it is too large')
    const response = parseXml(Buffer.from(SAMLResponse, 'base64').toString())
    if (response?.name !== 'samlp:Response') return refused('it is not a valid SAML response')

    const expected = { issuer: settings.entityId, acsUrl: service.acsUrl, requestId }
    const failure = responseFailure(response, expected)
    if (failure) return failure

    // From here on only the bytes that the signature covers are read, which defeats wrapping.
    const { profile } = await library().validatePostResponseAsync({ SAMLResponse })
    const assertion = parseXml(profile?.getAssertionXml?.() ?? '')
    if (assertion?.name !== 'saml:Assertion') return refused('it holds no assertion')
    return assertionFailure(assertion, expected) ?? personIn(assertion)
  }

  return {
    start: (request) => start(request).catch(() => refused('the settings are incomplete')),
    finish: (request) => finish(request).catch(libraryFailure),
  }
}

/** What an admin hands to their provider to describe this side. */
export function serviceMetadata(service: ServiceProvider): string {
  return generateServiceProviderMetadata({
    issuer: service.entityId,
    callbackUrl: service.acsUrl,
    identifierFormat: null,
    wantAssertionsSigned: true,
    generateUniqueId: () => `_${hashToken(service.entityId)}`,
  })
}
