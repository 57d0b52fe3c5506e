import { X509Certificate } from 'node:crypto'
import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { guardedFetch } from '@/lib/terrace/foundation/outbound/guarded-fetch'
import { fail, type Failure, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { flagOf } from './claims'
import { unreachable } from './failures'
import { isWebUrl } from './web-url'
import { type Element, parseXml, select } from './xml'

export type SamlMetadata = {
  entityId: string
  signInUrl: string
  certificates: string[]
  takesOnlyPost?: boolean
  wantsSignedRequests?: boolean
}

const BINDINGS = 'urn:oasis:names:tc:SAML:2.0:bindings:'
/** Each is tried in turn on every answer. */
export const MAX_CERTIFICATES = 10

const bad = (reason: string): Failure => fail('provider.badMetadata', { reason })

/** Reads the file that a provider offers for download. Certificates come back as PEM. */
export function readSamlMetadata(xml: string): Result<SamlMetadata> {
  if (xml.length > MEGABYTE) return bad('it is too large')
  const root = parseXml(xml)
  if (!root) return bad('it is not well-formed XML without a DOCTYPE')

  const [provider, ...others] = providersIn(root)
  if (!provider) return bad('it describes no identity provider')
  if (others.length > 0) return bad('it describes more than one identity provider')
  const entityId = provider.attributes.entityID?.trim()
  if (!entityId) return bad('it has no entityID')

  const urlFor = (binding: string): string | undefined =>
    select(provider, 'md:IDPSSODescriptor', 'md:SingleSignOnService')
      .filter(({ attributes }) => attributes.Binding === BINDINGS + binding)
      .map(({ attributes }) => attributes.Location?.trim())
      .find(isWebUrl)
  const redirectUrl = urlFor('HTTP-Redirect')
  const signInUrl = redirectUrl ?? urlFor('HTTP-POST')
  if (!signInUrl) return bad('it has no HTTPS sign-in URL for HTTP-Redirect or HTTP-POST')

  const found = select(provider, 'md:IDPSSODescriptor', 'md:KeyDescriptor')
    .filter(({ attributes }) => (attributes.use ?? 'signing') === 'signing')
    .flatMap((key) => select(key, 'ds:KeyInfo', 'ds:X509Data', 'ds:X509Certificate'))
    .map(({ text }) => pemOf(text))
  if (!found.every((pem) => pem !== undefined)) return bad('a certificate cannot be read')
  const certificates = [...new Set(found)]
  if (certificates.length === 0) return bad('it has no signing certificate')
  if (certificates.length > MAX_CERTIFICATES) return bad('it has too many certificates')
  const wantsSignedRequests = select(provider, 'md:IDPSSODescriptor').some(({ attributes }) =>
    flagOf(attributes.WantAuthnRequestsSigned),
  )
  return ok({ entityId, signInUrl, certificates, takesOnlyPost: !redirectUrl, wantsSignedRequests })
}

export async function fetchSamlMetadata(url: string): Promise<Result<SamlMetadata>> {
  try {
    const response = await guardedFetch(url)
    const xml = await response.text()
    return response.ok
      ? readSamlMetadata(xml)
      : unreachable(`it answered with status ${response.status}`)
  } catch (error) {
    return unreachable(messageOf(error).slice(0, 120))
  }
}

function providersIn(element: Element): Element[] {
  if (element.name === 'md:EntitiesDescriptor') return element.children.flatMap(providersIn)
  const isEntity = element.name === 'md:EntityDescriptor'
  return isEntity && select(element, 'md:IDPSSODescriptor').length > 0 ? [element] : []
}

export function pemOf(base64: string): string | undefined {
  try {
    return new X509Certificate(Buffer.from(base64, 'base64')).toString()
  } catch {
    return undefined
  }
}
