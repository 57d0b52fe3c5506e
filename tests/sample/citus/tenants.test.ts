import { setTimeout as sleep } from 'node:timers/promises'
import { randomUUID } from 'node:crypto'
import { beforeAll, expect, onTestFinished, vi } from 'vitest'
import { createCustomer } from '@/lib/invoicing/customers'
import { createInvoice } from '@/lib/invoicing/draft-invoices'
import { getRevenue } from '@/lib/invoicing/get-revenue'
import { listInvoices } from '@/lib/invoicing/read-invoices'
import { sendInvoice } from '@/lib/invoicing/send-invoice'
import { tenantLogin } from '@/lib/terrace/foundation/db/tenant-login'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { addToOutbox, relayShard } from '@/lib/terrace/kernel/jobs/outbox'
import { setFrozen } from '@/lib/terrace/tenancy/placements/placements'
import { digestRows } from '@/lib/terrace/tenancy/transfer/digests'
import { withRows } from '@/lib/terrace/tenancy/transfer/with-rows'
import { query } from '@/tests/support/database'
import { valueOf } from '@/tests/support/factories'
import { test } from '@/tests/support/stripe/provider-fixture'
import { onCitus, raw, settle, setUpCluster } from './set-up'

onCitus("a tenant's work", () => {
  const cluster = setUpCluster()
  let a, b, pooled

  beforeAll(async () => {
    a = await settle()
    b = await settle()
    pooled = await settle({ isolation: 'pooled' })
  })

  test("tenants' schemas are spread over the workers, and no others leave the coordinator", async () => {
    const holders = [await cluster.holdersOf(a.tenant), await cluster.holdersOf(b.tenant)]
    expect(holders.map(({ length }) => length)).toEqual([1, 1])
    expect(holders[0]).not.toEqual(holders[1])
    const schemas = await cluster.onCoordinator('SELECT schema_name::text FROM citus_schemas')
    expect(schemas.map(({ schema_name }) => schema_name).sort()).toEqual(
      [a, b].map(({ tenant }) => tenant.placement.schema).sort(),
    )
  })

  test('operations work, and their jobs reach the queue', async () => {
    for (const owner of [a, b, pooled]) {
      const customer = valueOf(await createCustomer(owner, { name: 'On a cluster' }))
      const lines = [{ description: 'Work', quantity: '2', unitPrice: '7' }]
      const form = { customerId: customer.id, dueOn: '2099-01-31', lines }
      const drafts = await Promise.all([1, 2, 3].map(() => createInvoice(owner, form)))
      const sent = await Promise.all(drafts.map((draft) => sendInvoice(owner, valueOf(draft))))
      expect(new Set(sent.map((each) => valueOf(each).number)).size).toBe(3)
      expect(valueOf(await listInvoices(owner, { status: 'SENT' })).data).not.toEqual([])
      valueOf(await getRevenue(owner))
    }
    await withTenant(a.tenant, (db) => addToOutbox(db, { name: 'from.citus' }, null))
    await relayShard(cluster.shard)
    expect(
      await cluster.sql("SELECT FROM graphile_worker.jobs WHERE task_identifier = 'from.citus'"),
    ).toHaveLength(1)
  })

  test('several tenants can sign up at once', async () => {
    for (const { tenant } of await Promise.all([1, 2, 3, 4].map(() => settle())))
      expect(await cluster.holdersOf(tenant)).toHaveLength(1)
  })

  test('a model with an enum can be updated, upserted and deleted', async () => {
    await withTenant(a.tenant, async (db) => {
      const { id: customerId } = await db.customer.findFirstOrThrow()
      const create = { id: randomUUID(), customerId, currency: 'EUR', total: 1, dueOn: new Date() }
      const where = { id: create.id }
      const upsert = () => db.invoice.upsert({ where, create, update: { status: 'PAID' } })
      const steps = [
        await upsert(),
        await upsert(),
        await db.invoice.update({ where, data: { status: 'SENT' } }),
        await db.invoice.delete({ where }),
      ]
      expect(steps.map(({ status }) => status)).toEqual(['DRAFT', 'PAID', 'SENT', 'SENT'])
    })
  })

  test('a unit rolls back whole, stays read-only if asked, and ends at its time-out', async () => {
    const failing = withTenant(a.tenant, async (db) => {
      await db.customer.create({ data: { name: 'Never' } })
      throw new Error('No')
    })
    await expect(failing).rejects.toThrow('No')
    expect(await raw(a.tenant, "SELECT id FROM customers WHERE name = 'Never'")).toEqual([])
    await expect(
      raw(a.tenant, "UPDATE customers SET name = 'x'", { readOnly: true }),
    ).rejects.toThrow(/read-only/)

    await expect(
      raw(a.tenant, 'SELECT pg_sleep(60)::text FROM customers', { timeout: 300 }),
    ).rejects.toThrow()
    const [worker] = await cluster.holdersOf(a.tenant)
    const sleepers = "SELECT FROM pg_stat_activity WHERE usename = $1 AND wait_event = 'PgSleep'"
    await vi.waitUntil(
      async () => (await cluster.onWorker(worker, sleepers, [cluster.login])).length === 0,
      5000,
    )
  })

  test("another tenant's rows are out of reach, on the same worker or not", async () => {
    const [neighbour, pooledNeighbour] = [await settle(), await settle({ isolation: 'pooled' })]
    for (const { tenant } of [b, neighbour, pooled]) {
      const theirs = `${tenant.placement.schema}.customers`
      for (const text of [
        `SELECT id FROM ${theirs}`,
        `UPDATE ${theirs} SET name = 'x' RETURNING id`,
      ]) {
        if (tenant === pooled.tenant) expect(await raw(a.tenant, text)).toEqual([])
        else await expect(raw(a.tenant, text)).rejects.toThrow(/another tenant/)
      }
    }
    await expect(
      raw(
        a.tenant,
        `INSERT INTO ${b.tenant.placement.schema}.customers (id, name) VALUES (gen_random_uuid(), 'x')`,
      ),
    ).rejects.toThrow(/another tenant/)
    expect(
      await raw(pooledNeighbour.tenant, "SELECT id FROM customers WHERE name = 'On a cluster'"),
    ).toEqual([])
  })

  test('the restricted login can see a data key on a worker, as the security page says', async () => {
    const { url } = await tenantLogin(cluster.shard)
    const seen = await withTenant(a.tenant, async (db) => {
      await db.customer.create({ data: { name: 'Seen' } })
      return query(
        url,
        "SELECT result FROM run_command_on_workers('SELECT json_agg(query) FROM pg_stat_activity')",
      )
    })
    expect(JSON.stringify(seen)).toContain(a.tenant.placement.dataKey())
  })

  test('freezing waits for a write on a worker, and turns the next one away', async () => {
    let freezing
    await withTenant(a.tenant, async (db) => {
      await db.customer.create({ data: { name: 'In flight' } })
      freezing = setFrozen(a.tenant, true)
      expect(await Promise.race([freezing, sleep(500, 'waiting')])).toBe('waiting')
    })
    await freezing
    onTestFinished(() => setFrozen(a.tenant, false))
    expect(
      await raw(a.tenant, "SELECT id FROM customers WHERE name = 'In flight'", { readOnly: true }),
    ).toHaveLength(1)
    await expect(raw(a.tenant, 'DELETE FROM invoice_lines')).rejects.toThrow(/frozen/)
  })

  test('an export reads one snapshot', async () => {
    await withRows(b.tenant.placement, 'read', async (rows) => {
      const before = await digestRows(rows)
      await withTenant(b.tenant, (db) => db.customer.create({ data: { name: 'Later' } }))
      expect(await digestRows(rows)).toEqual(before)
    })
  })
})
