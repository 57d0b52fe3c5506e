import { base64url, jwtVerify, type JWTVerifyGetKey, type JWTVerifyOptions } from 'jose'
import { bySlug, type Strategy } from '../strategy'

export const KEY_PREFIX = 'trk_'

export function bearerToken(headers: Headers): string | undefined {
  return /^Bearer +(\S+)$/i.exec(headers.get('authorization') ?? '')?.[1]
}

/** The tenant that the request's API key belongs to. Only the key's hash is passed on. */
export function apiKey(): Strategy {
  return {
    name: 'apiKey',
    async find({ headers }) {
      const key = bearerToken(headers)
      if (!key?.startsWith(KEY_PREFIX)) return undefined
      const hash = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(key))
      return { kind: 'key', value: base64url.encode(new Uint8Array(hash)) }
    },
  }
}

type JwtOptions = JWTVerifyOptions & {
  claim: string
  /** A key, or a set of them from jose's `createRemoteJWKSet`. */
  key: JWTVerifyGetKey | CryptoKey | Uint8Array
  /** Where a gateway puts the token. By default it is the bearer token. */
  header?: string
}

/** A claim that holds a slug, in a token whose signature and dates are right. */
export function jwtClaim({ claim, key, header, ...checks }: JwtOptions): Strategy {
  const getKey: JWTVerifyGetKey = typeof key === 'function' ? key : () => key
  return {
    name: 'jwtClaim',
    async find({ headers }) {
      const token = header ? headers.get(header) : bearerToken(headers)
      if (!token?.includes('.')) return undefined
      try {
        const value = (await jwtVerify(token, getKey, checks)).payload[claim]
        return typeof value === 'string' ? bySlug(value) : undefined
      } catch (error) {
        // Keys that cannot be fetched are an outage, and not a bad token.
        if (
          /^ERR_(JW[TS]|JOSE_(ALG|NOT)|JWKS_NO_MATCH)/.test(
            String((error as { code?: string }).code),
          )
        )
          return undefined
        throw error
      }
    },
  }
}
