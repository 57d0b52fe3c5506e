import { env } from '@/lib/terrace/foundation/env'

type Cookie = {
  name: string
  options: { httpOnly: true; sameSite: 'lax'; path: '/'; secure: boolean }
}

/**
 * A session in a tenant has that tenant's id in its name, because tenants may share a host. All are
 * host-only. Over HTTPS the prefix also stops a neighbouring subdomain from planting one.
 */
export function cookie(
  purpose: 'sign-in' | 'attempt' | 'hand-off' | 'flow' | 'callback' | `in-${string}`,
): Cookie {
  const secure = env('APP_URL').protocol === 'https:'
  return {
    name: `${secure ? '__Host-' : ''}terrace.${purpose}`,
    options: { httpOnly: true, sameSite: 'lax', path: '/', secure },
  }
}
