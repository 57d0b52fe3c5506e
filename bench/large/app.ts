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

/** Tenants take turns, and each asks for another list than it did the last time. */
async function visitNext(lists: Listed[]): Promise<void> {
  const [place, lap] = [turn % tenants.length, Math.floor(turn++ / tenants.length)]
  const [tenant, listed] = [tenants[place] as Tenant, lists[(place + lap) % lists.length] as Listed]
  const [rows, count] = await readList(tenant, listed)

  const isOwn = (value: unknown): boolean =>
    typeof value === 'string' && value.endsWith(tenant.slug)
  function isWhole(row: Row): boolean {
    const parts = [row, ...listed.relations.map((name) => row[name] as Row | null)]
    return !parts.includes(null) && parts.some((part) => Object.values(part ?? {}).some(isOwn))
  }
  if (count !== ROWS || rows.length !== ROWS || !rows.every(isWhole))
    throw new Error(`${tenant.slug} did not get its rows of ${listed.model}`)
}

const tasks = {
  /** The median of a few, in milliseconds. */
  async provision(count: number, lists: Listed[]) {
    const times: number[] = []
    let tenant: Tenant | undefined
    while (times.length < count) times.push(await timed(async () => (tenant = await addTenant())))
    for (const listed of lists) await readList(tenant as Tenant, listed)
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

  async visit(times: number, lists: Listed[]) {
    await pMap(Array(times).fill(lists), visitNext, { concurrency: 8 })
  },

  throughput: (seconds: number, lists: Listed[]) => throughput(() => visitNext(lists), seconds),
}

export type LargeTasks = typeof tasks

// A task that fails ends the process, as any unhandled rejection does.
process.on('message', ([name, ...args]: [keyof LargeTasks, ...never[]]) => {
  const byName: Record<keyof LargeTasks, (...args: never[]) => Promise<unknown>> = tasks
  void byName[name](...args).then((result) => process.send?.({ result }))
})
process.on('disconnect', () => process.exit())
