// One installation's process. It lasts through all rounds, so that its connections do too.
import { randomUUID } from 'node:crypto'
import pMap from 'p-map'
import { percentile, throughput, timed } from '@/bench/measure'
import { type TenantDb, withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import { createTenantFor } from '@/lib/terrace/management/provisioning/create-tenant-for'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import '@/lib/terrace/transport/product/provide'
import type { Listed } from './build-app'
import { fillTables, ROWS } from './fill-tables'

type Row = Record<string, unknown>
type Model = { findMany: (args: object) => Promise<Row[]>; count: () => Promise<number> }

const tenants: Tenant[] = []
let turn = 0

async function addTenant(): Promise<Tenant> {
  const slug = `t${randomUUID().slice(-12)}`
  const result = await createTenantFor(
    { email: `owner@${slug}.test`, mail: false },
    { slug, name: slug, plan: 'pro', isolation: 'schema' },
  )
  if (!result.ok) throw new Error(describeProblems(result.problems))
  return result.value
}

/** What a list page asks: some rows with all that they refer to, and how many there are. */
function readList(tenant: Tenant, { model, relations }: Listed): Promise<[Row[], number]> {
  const include = Object.fromEntries(relations.map((name) => [name, true]))
  async function read(db: TenantDb): Promise<[Row[], number]> {
    const table = Reflect.get(db, model) as Model
    return [await table.findMany({ take: ROWS, include }), await table.count()]
  }
  return withTenant(tenant, read, { readOnly: true })
}

async function visitNext(listed: Listed): Promise<void> {
  const tenant = tenants[turn++ % tenants.length] as Tenant
  const [rows, count] = await readList(tenant, listed)
  const related = rows.flatMap((row) => listed.relations.map((name) => row[name] as Row | null))
  const isOwn = (row: Row | null): boolean =>
    Object.values(row ?? {}).some(
      (value) => typeof value === 'string' && value.endsWith(tenant.slug),
    )
  if (count !== ROWS || rows.length !== ROWS || ![...rows, ...related].every(isOwn))
    throw new Error(`${tenant.slug} did not get its rows`)
}

const tasks = {
  /** The median of a few, in milliseconds. */
  async provision(count: number, listed: Listed) {
    const times: number[] = []
    let tenant: Tenant | undefined
    while (times.length < count) times.push(await timed(async () => (tenant = await addTenant())))
    if (tenant) await readList(tenant, listed)
    return percentile(times, 0.5)
  },

  async seed(count: number) {
    async function add(): Promise<void> {
      const tenant = await addTenant()
      await withTenant(tenant, (db) => fillTables(db, tenant.slug))
      tenants.push(tenant)
    }
    await pMap(Array(count).fill(0), add, { concurrency: 3 })
  },

  async visit(times: number, listed: Listed) {
    await pMap(Array(times).fill(listed), visitNext, { concurrency: 8 })
  },

  throughput: (seconds: number, listed: Listed) => throughput(() => visitNext(listed), seconds),
}

export type LargeTasks = typeof tasks

// A task that fails ends the process, as any unhandled rejection does.
process.on('message', ([name, ...args]: [keyof LargeTasks, ...never[]]) => {
  const task: (...args: never[]) => Promise<unknown> = tasks[name]
  void task(...args).then((result) => process.send?.({ result }))
})
process.on('disconnect', () => process.exit())
