import { AsyncLocalStorage } from 'node:async_hooks'
import { singleton } from '@/lib/terrace/foundation/core/singleton'
import { type TenantDb, withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import type { OptionName } from '@/lib/terrace/foundation/options/definitions'
import { enqueueForAll } from '@/lib/terrace/foundation/queue/enqueue'
import type { Job } from '@/lib/terrace/foundation/queue/job'
import { ok } from '@/lib/terrace/foundation/results/result'
import { systemCaller } from '@/lib/terrace/kernel/access/caller'
import { readFileOf } from '@/lib/terrace/kernel/files/read-file'
import type { Upload } from '@/lib/terrace/kernel/files/upload'
import { type EmailWriter, sendMail } from '@/lib/terrace/kernel/mail/send-mail'
import { emailOf } from '@/lib/terrace/kernel/people/people'
import { secretOf } from '@/lib/terrace/tenancy/options/options'
import { tenantById } from '@/lib/terrace/tenancy/tenants/directory'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import {
  cacheOf,
  readersCache,
  readStamp,
  type TenantCache,
} from '@/lib/terrace/tenancy/tenants/tenant-cache'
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
  /** Sends a mail with the tenant's look, in the language of the recipient's account, or else the tenant's, or else `locale`. */
  mail: (to: string, write: EmailWriter, locale?: string) => Promise<void>
  /** The same to a current member. Anyone else gets nothing, and the answer is false. */
  mailMember: (id: string | null | undefined, write: EmailWriter) => Promise<boolean>
}

/** Units of work cannot nest, so inside `read` or `write` a job's cache is that unit's. */
const unitsCache = singleton('units-cache', () => new AsyncLocalStorage<TenantCache>())

async function contextOf(tenant: Tenant): Promise<TenantJobContext> {
  const read: TenantJobContext['read'] = (work) =>
    withTenant(tenant, (db) => unitsCache().run(readersCache(tenant, db), work, db), {
      readOnly: true,
    })
  const cache = cacheOf(tenant, (key) => read((db) => readStamp(db, tenant.id, key)))
  const mail: TenantJobContext['mail'] = (to, write, locale) =>
    sendMail({ to, tenant, locale, takesReplies: true }, write)

  return {
    ...(await tenantSettings(tenant)),
    workspaceName: tenant.name,
    read,
    async write<T>(work: (context: WriteContext) => Promise<T>) {
      let value!: T
      await inTenant(systemCaller(tenant), async (context) =>
        ok((value = await unitsCache().run(context.cache, work, context))),
      )
      return value
    },
    readFile: (id) => readFileOf(tenant, { id }),
    secret: (name) => secretOf(tenant, name),
    cache: { remember: (...args) => (unitsCache().getStore() ?? cache).remember(...args) },
    mail,
    async mailMember(id, write) {
      const to = await emailOf(tenant, id)
      if (to) await mail(to, write)
      return to !== undefined
    },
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
