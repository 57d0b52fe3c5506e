import { type TenantDb, withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import type { OptionName } from '@/lib/terrace/foundation/options/definitions'
import { enqueueForAll } from '@/lib/terrace/foundation/queue/enqueue'
import type { Job } from '@/lib/terrace/foundation/queue/job'
import { ok } from '@/lib/terrace/foundation/results/result'
import { system } from '@/lib/terrace/kernel/access/caller'
import { readFileOf } from '@/lib/terrace/kernel/files/read-file'
import type { Upload } from '@/lib/terrace/kernel/files/upload'
import { type EmailWriter, sendMail } from '@/lib/terrace/kernel/mail/send-mail'
import { secretOf } from '@/lib/terrace/tenancy/options/options'
import { tenantById } from '@/lib/terrace/tenancy/tenants/directory'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { cacheOf, type TenantCache } from '@/lib/terrace/tenancy/tenants/tenant-cache'
import {
  inTenant,
  type TenantSettings,
  tenantSettings,
  type WriteContext,
} from './tenant-operation'

export type TenantJobContext = TenantSettings & {
  workspaceName: string
  /** Each call is one unit of work. Call outside services between them. */
  read: <T>(work: (db: TenantDb) => Promise<T>) => Promise<T>
  write: <T>(work: (context: WriteContext) => Promise<T>) => Promise<T>
  readFile: (id: string) => Promise<Upload | undefined>
  secret: (name: OptionName) => string | undefined
  cache: TenantCache
  /** Sends a mail with the tenant's look, in the recipient's language or else the tenant's. */
  mail: (to: string, write: EmailWriter) => Promise<void>
}

async function contextOf(tenant: Tenant): Promise<TenantJobContext> {
  return {
    ...(await tenantSettings(tenant)),
    workspaceName: tenant.name,
    read: (work) => withTenant(tenant, work, { readOnly: true }),
    async write<T>(work: (context: WriteContext) => Promise<T>) {
      let value!: T
      await inTenant({ tenant, actor: system }, async (context) =>
        ok((value = await work(context))),
      )
      return value
    },
    readFile: (id) => readFileOf(tenant, { id }),
    secret: (name) => secretOf(tenant, name),
    cache: cacheOf(tenant),
    mail: (to, write) => sendMail({ to, tenant }, write),
  }
}

/** A job that runs inside the tenant whose operation enqueued it or, on a `schedule`, inside every one. */
export function tenantJob<Payload = null>(definition: {
  name: string
  schedule?: string
  run: (context: TenantJobContext, payload: Payload) => Promise<void>
}): Job<Payload> {
  const { name, schedule, run } = definition
  return {
    name,
    schedule,
    async run(payload, tenantId) {
      if (!tenantId && schedule) return enqueueForAll(name)
      if (!tenantId) throw new Error(`The job ${name} was enqueued outside a tenant`)
      const tenant = await tenantById(tenantId)
      if (tenant) await run(await contextOf(tenant), payload) // Else it has been purged since.
    },
  }
}
