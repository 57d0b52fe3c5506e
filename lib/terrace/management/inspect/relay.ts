// A client such as psql could bind its own session only if it were given the password and the data
// key. It connects to this relay instead, which keeps both.
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { type AddressInfo, createServer, type Socket } from 'node:net'
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { asOwner } from '@/lib/terrace/foundation/db/owner'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { handshake } from './handshake'
import { maskDataKey } from './mask-data-key'
import { type Edit, fatalError } from './protocol'
import { relaySession } from './relay-session'
import { withTenantSession } from './tenant-session'

/** The password is good for this relay only. */
export type Relay = { host: string; port: number; database: string; password: string }

/** Serves the tenant's rows on loopback until `signal` aborts, which ends every session. */
export async function startRelay(
  tenant: Tenant,
  signal: AbortSignal,
  fromClient: Edit = (_, body) => body,
): Promise<Relay> {
  const password = randomBytes(24).toString('hex')
  const fromServer = maskDataKey(tenant.placement.dataKey())
  const backends = new Map<string, number>()

  async function cancel(pid?: number): Promise<void> {
    if (!pid) return
    await asOwner(tenant.placement.shard, (sql) => sql.query('SELECT pg_cancel_backend($1)', [pid]))
  }

  async function serve(client: Socket): Promise<void> {
    const request = await handshake(client, password)
    if ('cancelKey' in request) return cancel(backends.get(request.cancelKey))
    // Otherwise `\connect other` would seem to work, and change this tenant's rows.
    if (request.parameters.database !== tenant.slug)
      throw new Error(`This session reaches ${tenant.slug} only.`)
    await withTenantSession(tenant, request.parameters, (sql) =>
      relaySession(client, sql, { fromClient, fromServer, backends }),
    )
  }

  const clients = new Set<Socket>()
  const server = createServer({ noDelay: true }, (client) => {
    clients.add(client)
    client.on('close', () => clients.delete(client)).on('error', () => undefined)
    serve(client).then(
      () => client.end(),
      (error: unknown) => client.end(fatalError(messageOf(error))),
    )
  })
  signal.throwIfAborted()
  signal.addEventListener('abort', () => {
    server.close()
    for (const client of clients) client.destroy()
  })
  await once(server.listen(0, '127.0.0.1'), 'listening', { signal })
  const { address: host, port } = server.address() as AddressInfo
  return { host, port, database: tenant.slug, password }
}
