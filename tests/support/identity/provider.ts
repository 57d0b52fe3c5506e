import { createHash, randomUUID } from 'node:crypto'
import { startHttp } from '../http'
import { newTokenKey } from './keys'
import { formOf, HTML, loginPage, postingPage, walkThroughLogin } from './pages'
import { personFor } from './people'

const json = (status, body) => [
  status,
  JSON.stringify(body),
  { 'content-type': 'application/json' },
]

/**
 * A stand-in on loopback for the provider with this id in config/sign-in.ts. Give the app its `env`.
 * It speaks OpenID Connect and, at GitLab's paths, plain OAuth. Its page has a field "Email" and a
 * button "Continue". Set `claims` to change what it says of the person.
 */
export async function startProvider(id) {
  const [secret, key, grants] = [randomUUID(), newTokenKey(), new Map()]

  function authorize({ method, url, body }) {
    const query = Object.fromEntries(url.searchParams)
    if (query.client_id !== id) return [400, 'Unknown client']
    if (method === 'GET') return [200, loginPage(`Stand-in for ${id}`), HTML]

    const { guid: sub, email, isVerified, name } = personFor(formOf(body).get('email'))
    const answer = new URLSearchParams({ code: randomUUID(), state: query.state })
    const person = { sub, email, email_verified: isVerified, name, ...provider.claims }
    grants.set(answer.get('code'), { query, person })
    if (query.response_mode !== 'form_post')
      return [303, '', { location: `${query.redirect_uri}?${answer}` }]
    const [firstName, lastName = ''] = name.split(' ')
    answer.set('user', JSON.stringify({ name: { firstName, lastName } })) // As Apple does.
    return [200, postingPage(query.redirect_uri, answer), HTML]
  }

  async function token({ headers, body }) {
    const form = Object.fromEntries(formOf(body))
    if (
      form.client_secret !== secret &&
      headers.authorization !== `Basic ${btoa(`${id}:${secret}`)}`
    )
      return json(401, { error: 'invalid_client' })
    const { query, person } = grants.get(form.code) ?? {}
    grants.delete(form.code)
    const challenge =
      form.code_verifier && createHash('sha256').update(form.code_verifier).digest('base64url')
    if (query?.redirect_uri !== form.redirect_uri || query.code_challenge !== challenge)
      return json(400, { error: 'invalid_grant' })

    const issued = { access_token: randomUUID(), token_type: 'bearer' }
    grants.set(`Bearer ${issued.access_token}`, { person })
    if (!query.nonce && !query.scope.includes('openid')) return json(200, issued)
    const iat = Math.floor(Date.now() / 1000)
    const claims = { iss: http.url, aud: id, nonce: query.nonce, iat, exp: iat + 600, ...person }
    return json(200, { ...issued, id_token: await key.sign(claims) })
  }

  const routes = {
    '/.well-known/openid-configuration': () =>
      json(200, {
        issuer: http.url,
        authorization_endpoint: `${http.url}/oauth/authorize`,
        token_endpoint: `${http.url}/oauth/token`,
        userinfo_endpoint: `${http.url}/api/v4/user`,
      }),
    '/oauth/authorize': authorize,
    '/oauth/token': token,
    '/api/v4/user'({ headers }) {
      const { person } = grants.get(headers.authorization) ?? {}
      return person ? json(200, person) : json(401, { id: 'unauthorized' })
    },
  }
  const http = await startHttp((request) => routes[request.url.pathname]?.(request) ?? [404])

  const prefix = `AUTH_${id.toUpperCase().replaceAll('-', '_')}`
  const provider = {
    url: http.url,
    env: { [`${prefix}_ID`]: id, [`${prefix}_SECRET`]: secret, [`${prefix}_ISSUER`]: http.url },
    claims: {},
    requests: http.requests,
    signIn: (url, email) => walkThroughLogin(http.url, url, email),
    close: http.close,
  }
  return provider
}
