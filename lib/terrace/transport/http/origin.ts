import { env } from '@/lib/terrace/foundation/env'
import { requestHost } from '@/lib/terrace/tenancy/resolution/host'

/**
 * Tenants' hosts are same-site with each other, so SameSite cookies do not keep one from posting
 * to another. A write that carries cookies must therefore come from the host that it goes to.
 */
export function isForeignWrite({ method, headers }: Pick<Request, 'method' | 'headers'>): boolean {
  if (['GET', 'HEAD', 'OPTIONS'].includes(method)) return false
  const origin = headers.get('origin')
  if (origin === null) return headers.has('cookie')
  return origin !== `${env('APP_URL').protocol}//${requestHost(headers)?.host}`
}
