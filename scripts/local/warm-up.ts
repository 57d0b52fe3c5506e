import { get } from 'node:http'
import { demoTenants } from '@/config/demo'
import { env } from '@/lib/terrace/foundation/env'
import { rootUrl, tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'

/** Has Next compile the way to the demo's sign-in form all at once, and not a redirect at a time. */
export function warmUp(): void {
  const [tenant] = demoTenants
  if (!tenant) return
  const urls = [
    ...['/', '/auth/start'].map((path) => tenantUrl(tenant, path)),
    ...['/hand-off', '/sign-in'].map((path) => rootUrl(path)),
  ]
  for (const { host, pathname } of urls.map((url) => new URL(url))) {
    // Node does not resolve `*.localhost` everywhere, and `fetch` cannot name another host.
    const local = `http://127.0.0.1:${env('PORT')}${pathname}`
    get(local, { headers: { host } }, (response) => response.resume()).on('error', () => undefined)
  }
}
