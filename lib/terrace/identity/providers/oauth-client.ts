import * as client from 'openid-client'
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { guardedFetch } from '@/lib/terrace/foundation/outbound/guarded-fetch'
import { allowsHttp } from './web-url'

export type Credentials = { id: string; secret: string }

export class Unreachable extends Error {
  override name = 'Unreachable'
}

/** The way out to a provider whose URLs are not the adopter's own choice. */
export function providerFetch(
  url: string,
  init?: Parameters<typeof guardedFetch>[1],
): Promise<Response> {
  return markOutage(guardedFetch(url, init))
}

/** To tell an outage from an answer that is wrong. */
export async function markOutage(request: Promise<Response>): Promise<Response> {
  const response = await request.catch((error: unknown) => {
    throw new Unreachable(messageOf(error).slice(0, 120))
  })
  if (response.status < 500 && response.status !== 429) return response
  await response.body?.cancel()
  throw new Unreachable(`it answered with status ${response.status}`)
}

const libraryFetch: client.CustomFetch = (url, { method, headers, body }) =>
  providerFetch(url, { method, headers, body: body as BodyInit | undefined })

/** The caller checks the issuer: given a document's own URL, the library does not. */
export async function readDiscovery(url: URL, clientId: string): Promise<client.ServerMetadata> {
  const found = await client.discovery(url, clientId, undefined, undefined, {
    [client.customFetch]: libraryFetch,
    execute: allowsHttp() ? [client.allowInsecureRequests] : [],
  })
  return found.serverMetadata()
}

export function configure(
  server: client.ServerMetadata,
  { id, secret }: Credentials,
  authentication = client.ClientSecretPost(secret),
): client.Configuration {
  const config = new client.Configuration(server, id, undefined, authentication)
  config[client.customFetch] = libraryFetch
  if (allowsHttp()) client.allowInsecureRequests(config)
  // Without this the library trusts TLS alone, and never looks at an ID token's signature.
  client.enableNonRepudiationChecks(config)
  return config
}
