import { finished } from 'node:stream/promises'
import { setImmediate } from 'node:timers/promises'
import { capacity } from '@/config/tenancy/limits'
import { HOUR } from '@/lib/terrace/foundation/core/time'
import type { Isolation } from '@/lib/terrace/foundation/db/control'
import { asOwner, mainShard } from '@/lib/terrace/foundation/db/owner'
import { tenantClient } from '@/lib/terrace/foundation/db/tenant-client'
import { type TenantDb, withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import type { Result } from '@/lib/terrace/foundation/results/result'
import { systemCaller } from '@/lib/terrace/kernel/access/caller'
import { namedTenant } from '@/lib/terrace/kernel/operations/operator-operation'
import { exportArchive } from '@/lib/terrace/management/archives/write-archive'
import { moveTenant } from '@/lib/terrace/management/moves/run-move'
import { createTenantFor } from '@/lib/terrace/management/provisioning/create-tenant-for'
import { seedTenants } from '@/lib/terrace/management/seed/seed-tenants'
import { deleteTenant, purgeTenant } from '@/lib/terrace/management/tenants/delete-tenant'
import { migrateTenants } from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { readMigrations, toMigration } from '@/lib/terrace/tenancy/migrations/read-migrations'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { preparePlatform } from '@/lib/terrace/transport/runtime/startup-tasks'
import { runTask } from './fleet'
import { compareThroughput, percentile, timed } from './measure'
import { firstInvoices, plainClient } from './plain-query'
import { addNamedRows, timeSearches } from './search-tasks'
import { writeDuring } from './steady-writes'

// Work inside one installation. Each runs in a process of its own, with that installation's variables.

function must<T>(result: Result<T>): T {
  if (!result.ok) throw new Error(describeProblems(result.problems))
  return result.value
}

const named = async (slug: string): Promise<Tenant> => must(await namedTenant(slug))

function addTenant(slug: string, isolation?: Isolation): Promise<Result<Tenant>> {
  return createTenantFor(
    { email: `owner@${slug}.test`, mail: false },
    { slug, name: slug, plan: 'pro', isolation },
  )
}

/** With a hundred customers, and one invoice a minute going back from now. */
async function addInvoices(db: TenantDb, count: number): Promise<void> {
  await db.$executeRaw`
    WITH buyers AS (
      INSERT INTO customers (id, name) SELECT gen_random_uuid(), 'Sample Co ' || n FROM generate_series(1, least(${count}::int, 100)) n RETURNING id)
    INSERT INTO invoices (id, customer_id, number, status, currency, total, due_on, created_at)
    SELECT gen_random_uuid(), ids[1 + n % cardinality(ids)], n, 'SENT', 'USD', n % 1000, current_date, now() - n * interval '1 minute'
    FROM generate_series(1, ${count}::int) n, (SELECT array_agg(id) AS ids FROM buyers) buyers`
}

const analyse = ({ placement: { schema } }: Tenant): Promise<unknown> =>
  asOwner(mainShard, (sql) => sql.query(`VACUUM ANALYZE ${schema}.invoices, ${schema}.customers`))

export const extraMigration = (n: number): string => `
  CREATE TABLE notes_${n} (id uuid PRIMARY KEY, data_key uuid NOT NULL DEFAULT current_setting('app.data_key')::uuid, text text);
  CREATE INDEX ON notes_${n} (data_key, text)`

async function costOf(work: () => Promise<unknown>): Promise<{ time: number; memory: number }> {
  return { time: await timed(work), memory: process.resourceUsage().maxRSS / 1024 }
}

export const tasks = {
  prepare: preparePlatform,
  seed: async (count: number) => must(await seedTenants(count)),

  async add(slug: string, invoices: number, isolation: Isolation = 'schema') {
    const tenant = must(await addTenant(slug, isolation))
    await withTenant(tenant, (db) => addInvoices(db, invoices), { timeout: HOUR })
    await analyse(tenant)
    return tenant.placement.schema
  },

  async addNamed(slug: string, rows: number) {
    const tenant = must(await addTenant(slug))
    await withTenant(tenant, (db) => addNamedRows(db, rows), { timeout: HOUR })
    await analyse(tenant)
    return tenant.slug
  },

  search: async (slug: string) => timeSearches(systemCaller(await named(slug))),

  /** The median of a few, each purged again so that the fleet keeps its size. */
  async provision(count: number) {
    capacity.schemasPerShard++
    const times: number[] = []
    for (let n = 0; n <= count; n++) {
      times.push(await timed(async () => must(await addTenant('newest'))))
      const about = systemCaller(await named('newest'))
      must(await deleteTenant(about))
      await purgeTenant(about.tenant.id, about)
    }
    return percentile(times.slice(1), 0.5)
  },

  async migrate(extra: number, expected: number) {
    const more = Array.from({ length: extra }, (_, n) =>
      toMigration(`9${n}_bench`, extraMigration(n)),
    )
    return timed(async () => {
      await preparePlatform()
      const outcomes = await migrateTenants({ migrations: [...readMigrations('tenant'), ...more] })
      if (outcomes.filter(({ error }) => !error).length !== expected)
        throw new Error(JSON.stringify(outcomes[0]))
    })
  },

  async move(slug: string, level?: Isolation) {
    const tenant = await named(slug)
    const isolation = level ?? (tenant.placement.isolation === 'schema' ? 'database' : 'schema')
    return costOf(async () => must(await moveTenant(systemCaller(tenant), { isolation })))
  },

  /** The mover is a process of its own, as the command line is. */
  async moveUnderLoad(
    slug: string,
    level: Isolation,
  ): Promise<Record<'time' | 'longest' | 'writes', number>> {
    let time = 0
    const times = await writeDuring(
      () => named(slug),
      async () => ({ time } = await runTask(process.env, 'move', slug, level)),
    )
    return { time, longest: Math.max(...times), writes: times.length }
  },

  async export(slug: string) {
    const about = systemCaller(await named(slug))
    return costOf(async () => finished((await exportArchive(about)).content.resume()))
  },

  async twoQueries(slug: string, seconds: number) {
    const tenant = await named(slug)
    async function work(db: Pick<TenantDb, 'invoice'>): Promise<void> {
      if ((await firstInvoices(db, 20)).length !== 20 || (await db.invoice.count()) < 20)
        throw new Error('Rows are missing')
    }
    return compareThroughput(
      () => withTenant(tenant, work, { readOnly: true }),
      () => work(plainClient()),
      seconds,
    )
  },

  /** The client is the one that `tenantPrisma` returns, once it has checked the caller. */
  async oneQuery(slug: string, seconds: number) {
    const tenant = await named(slug)
    const { id } = await plainClient().invoice.findFirstOrThrow({ select: { id: true } })
    async function work(db: Pick<TenantDb, 'invoice'>): Promise<void> {
      // As for separate requests. Prisma would make one query of all the calls in a tick.
      await setImmediate()
      const row = await db.invoice.findUnique({ where: { id } })
      if (row?.id !== id) throw new Error('The row is missing')
    }
    return compareThroughput(
      () => work(tenantClient(tenant)),
      () => work(plainClient()),
      seconds,
    )
  },
}

export type Tasks = typeof tasks
