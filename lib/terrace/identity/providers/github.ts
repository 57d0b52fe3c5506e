import { customFetch } from '@auth/core'
import GitHub from '@auth/core/providers/github'
import type { TokenSet } from '@auth/core/types'
import { z } from 'zod'
import { guardedFetch } from '@/lib/terrace/foundation/outbound/guarded-fetch'
import { authjsProvider } from './authjs'
import { readLine } from './configured'
import { type Credentials, providerFetch } from './oauth-client'
import type { IdentityProvider } from './provider'

const emailsSchema = z.array(
  z.object({ email: z.string(), primary: z.boolean(), verified: z.boolean() }),
)

export function githubProvider(
  { id, secret }: Credentials,
  redirectUri: string,
  standIn?: string,
): IdentityProvider {
  const api = standIn ?? 'https://api.github.com'
  const provider = GitHub({
    clientId: id,
    clientSecret: secret,
    client: { token_endpoint_auth_method: 'client_secret_post' },
    enterprise: { baseUrl: standIn },
    authorization: { params: { scope: 'user:email' } },
    userinfo: { request: ({ tokens }: { tokens: TokenSet }) => readProfile(api, tokens) },
    [customFetch]: guardedFetch as typeof fetch,
  })
  const line = readLine({ provider, trustEmail: (profile) => profile.email_verified === true })
  return authjsProvider(line, redirectUri, 'select_account')
}

/** In place of Auth.js's request, which does not say whether the email address is verified. */
async function readProfile(api: string, { access_token: token }: TokenSet): Promise<object> {
  const headers = {
    accept: 'application/vnd.github+json',
    authorization: `Bearer ${token}`,
    'user-agent': 'Terrace',
  }
  const [user, emails] = await Promise.all(
    ['/user', '/user/emails?per_page=100'].map(async (path) => {
      const response = await providerFetch(api + path, { headers })
      const body = (await response.json()) as object
      return response.ok ? body : undefined
    }),
  )
  // The list is missing if the person withheld the scope. They can still use a linked account.
  const primary = emailsSchema.safeParse(emails).data?.find((address) => address.primary)
  return { ...user, email: primary?.email, email_verified: primary?.verified }
}
