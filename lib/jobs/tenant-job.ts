import { system } from '@/lib/audit/record'
import { type TenantDb, withTenant } from '@/lib/db/with-tenant'
import type { Upload } from '@/lib/files/files'
import { readFileOf } from '@/lib/files/read-file'
import { sendMail, type Writer } from '@/lib/mail/send-mail'
import { ok } from '@/lib/operations/result'
import {
  inTenant,
  type Surroundings,
  surroundingsOf,
  type WriteContext,
} from '@/lib/operations/tenant-operation'
import { type OptionName, secretOf } from '@/lib/options/options'
import { tenantById } from '@/lib/tenancy/directory'
import { cacheOf, type TenantCache } from '@/lib/tenancy/tenant-cache'
import type { Tenant } from '@/lib/tenants/tenant'
import { enqueueForAll } from './enqueue'
import type { Job } from './job'

export type TenantJobContext = Surroundings & {
  workspaceName: string
  /** Each call is one unit of work. Call outside services between them. */
  read: <T>(work: (db: TenantDb) => Promise<T>) => Promise<T>
  write: <T>(work: (context: WriteContext) => Promise<T>) => Promise<T>
  readFile: (id: string) => Promise<Upload | undefined>
  secret: (name: OptionName) => string | undefined
  cache: TenantCache
  /** Sends a mail with the tenant's look, in the recipient's language or else the tenant's. */
  mail: (to: string, write: Writer) => Promise<void>
}

function contextOf(tenant: Tenant): TenantJobContext {
  return {
    ...surroundingsOf(tenant),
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
      if (tenant) await run(contextOf(tenant), payload) // Else it has been purged since.
    },
  }
}
