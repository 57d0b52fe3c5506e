// The SDK's own client. This imports nothing of the app, so browser tests can use it too.

import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client'
import { send } from './app'

/** `fetch` for an app that a test has started, since Node does not resolve `*.localhost`. */
export async function fetchLocally(url, init = {}) {
  const request = new Request(url, init)
  const { status, headers, bytes } = await send(request.url, {
    method: request.method,
    headers: Object.fromEntries(request.headers),
    body: Buffer.from(await request.arrayBuffer()),
  })
  return new Response(bytes.length > 0 ? bytes : null, { status, headers })
}

/** `credential` is a key, a token or an `oauthApp()`. The mode `legacy` speaks the protocol of 2025. */
export async function mcpClient(url, credential, { fetch = fetchLocally, mode = 'auto' } = {}) {
  const authProvider =
    typeof credential === 'string' ? { token: async () => credential } : credential
  const client = new Client({ name: 'Test', version: '1' }, { versionNegotiation: { mode } })
  await client.connect(new StreamableHTTPClientTransport(new URL(url), { authProvider, fetch }))
  return client
}

/** An app that signs in by OAuth, and keeps everything in `saved`. */
export function oauthApp(redirectUrl, more = {}) {
  const saved = {}
  const keep = (name) => (value) => void (saved[name] = value)
  return {
    saved,
    redirectUrl,
    clientMetadata: { client_name: 'Test Assistant', redirect_uris: [redirectUrl] },
    state: () => 'a state & more',
    clientInformation: () => saved.client,
    saveClientInformation: keep('client'),
    tokens: () => saved.tokens,
    saveTokens: keep('tokens'),
    codeVerifier: () => saved.verifier,
    saveCodeVerifier: keep('verifier'),
    discoveryState: () => saved.discovery,
    saveDiscoveryState: keep('discovery'),
    invalidateCredentials: (name) => void delete saved[name],
    redirectToAuthorization: keep('authorizationUrl'),
    ...more,
  }
}

/** Takes the URL at which the browser came back to the app. */
export async function finishOAuth(url, authProvider, callback, fetch = fetchLocally) {
  const transport = new StreamableHTTPClientTransport(new URL(url), { authProvider, fetch })
  await transport.finishAuth(new URL(callback).searchParams)
}
