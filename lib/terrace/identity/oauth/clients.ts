// Every client is public: it has no secret, and PKCE ties a code to whoever asked for it.

import { z } from 'zod'
import { DAY, fromNow } from '@/lib/terrace/foundation/core/time'
import { hashToken } from '@/lib/terrace/foundation/core/tokens'
import { control } from '@/lib/terrace/foundation/db/control'
import { line } from '@/lib/terrace/foundation/input/fields'
import { parseInput, problem } from '@/lib/terrace/foundation/input/parse-input'
import { guardedFetch } from '@/lib/terrace/foundation/outbound/guarded-fetch'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { clientOf } from '@/lib/terrace/kernel/rate-limits/client-ip'
import { rateLimit } from '@/lib/terrace/kernel/rate-limits/rate-limit'
import { isRedirectUri } from './redirect-uris'

const UNUSED_LIFETIME = 7 * DAY
const USED_LIFETIME = 365 * DAY

export type Client = { id: string; name: string; redirectUris: string[] }

const metadata = z.object({
  // Marks that reorder text could rewrite the consent page's sentence.
  client_name: line(100)
    .overwrite((name) => name.replace(/\p{Bidi_Control}/gu, ''))
    .default('MCP client'),
  redirect_uris: z
    .array(z.string().refine(isRedirectUri, problem('oauth.badRedirect')))
    .min(1)
    .max(10),
})

/** RFC 7591. The id follows from the metadata, so a client that registers again adds no row. */
export async function registerClient(input: unknown, ip: string): Promise<Result<Client>> {
  const parsed = parseInput(metadata, input)
  if (!parsed.ok) return parsed
  const { client_name: name, redirect_uris: redirectUris } = parsed.value
  const client = { id: hashToken(JSON.stringify([name, redirectUris])), name, redirectUris }

  if (!(await registeredClient(client.id))) {
    const allowed = await rateLimit({ registrationsPerClient: clientOf({ ip }) })
    if (!allowed.ok) return allowed
    const data = { ...client, expiresAt: fromNow(UNUSED_LIFETIME) }
    await control().oAuthClient.createMany({ data, skipDuplicates: true })
  }
  await keepClient(client.id, UNUSED_LIFETIME)
  return ok(client)
}

/** Puts off the day on which a registration is swept. */
export async function keepClient(id: string, lifetime = USED_LIFETIME): Promise<void> {
  await control().oAuthClient.updateMany({
    where: { id, expiresAt: { lt: fromNow(lifetime - DAY) } },
    data: { expiresAt: fromNow(lifetime) },
  })
}

/** Whether the id is the URL of a client ID metadata document, in its one spelling. */
export function isDocumentUrl(id: string): boolean {
  if (id.length > 500 || id.includes('#') || !URL.canParse(id)) return false
  const { href, pathname } = new URL(id)
  return href === id && pathname !== '/'
}

const documentSchema = metadata.extend({
  client_id: z.string(),
  token_endpoint_auth_method: z.string().default('none'),
  token_endpoint_auth_methods_supported: z.array(z.string()).default([]),
})

/** It is read once for each consent, so it is not cached. Why a fetch failed is nobody's to learn. */
async function fetchClient(id: string): Promise<Result<Client>> {
  const body: unknown = await guardedFetch(id, { headers: { accept: 'application/json' } })
    .then(async (response) => [response.status, await response.json()] as const)
    .then(([status, json]): unknown => status === 200 && json)
    .catch(() => undefined)
  const document = documentSchema.safeParse(body).data
  if (document?.client_id !== id) return fail('oauth.badDocument')

  const { token_endpoint_auth_method: method, client_name: name } = document
  if (![method, ...document.token_endpoint_auth_methods_supported].includes('none'))
    return fail('oauth.notPublic')
  return ok({ id, name, redirectUris: document.redirect_uris })
}

export async function registeredClient(id: string): Promise<Client | null> {
  return /^[\w-]{43}$/.test(id) ? control().oAuthClient.findUnique({ where: { id } }) : null
}

export async function findClient(id: string): Promise<Result<Client>> {
  if (isDocumentUrl(id)) return fetchClient(id)
  const client = await registeredClient(id)
  return client ? ok(client) : fail('oauth.unknownClient')
}
