import pMap from 'p-map'
import { createFleet, type Fleet, letIn, preparing } from '@/bench/fleet'
import { compareThroughput, type Row } from '@/bench/measure'
import { inTurn, serve, type Served, tenantsOf } from '@/bench/serve'
import { grouped, type Sizes } from '@/bench/sizes'

/** One pooled tenant is made as usual, and its records and five invoices are copied for the rest. */
async function pooledFleet(name: string, tenants: number): Promise<Fleet> {
  const fleet = await createFleet(name)
  await fleet.task('add', 'p1', 5, 'pooled')
  await fleet.sql(`
    CREATE TEMP TABLE added AS SELECT gen_random_uuid() AS id, gen_random_uuid() AS key, gen_random_uuid() AS buyer, 'p' || n AS slug FROM generate_series(2, ${tenants}) n;
    INSERT INTO control.tenants (id, slug, name, plan, status, isolation, shard, schema, data_key, schema_version)
    SELECT a.id, a.slug, a.slug, plan, status, isolation, shard, schema, key, schema_version FROM added a, control.tenants;
    INSERT INTO terrace.placements (tenant_id, data_key, schema_name) SELECT id, key, 'pooled' FROM added;
    INSERT INTO pooled.customers (id, data_key, name) SELECT buyer, terrace.tag(key), 'Sample Co' FROM added;
    INSERT INTO pooled.invoices (id, data_key, customer_id, number, status, currency, total, due_on)
    SELECT gen_random_uuid(), terrace.tag(key), buyer, number, status, currency, total, due_on FROM added, pooled.invoices;
    ANALYZE terrace.placements, pooled.customers, pooled.invoices`)
  await letIn(fleet)
  return fleet
}

export async function* pooled({ pooled: tenants, seconds }: Sizes): AsyncGenerator<Row> {
  const [few, many] = [
    await pooledFleet('few_pooled', 10),
    await pooledFleet('many_pooled', tenants),
  ]
  const [small, large] = [await serve(few), await serve(many)]
  const listOf = async (fleet: Fleet, app: Served): Promise<() => Promise<unknown>> =>
    inTurn(await tenantsOf(fleet), (tenant) => app.get('/api/v1/invoices', 'Sample Co', tenant))
  const [ours, theirs] = [await listOf(many, large), await listOf(few, small)]
  // Every tenant is visited once. The other server gets enough for its code to be as warm.
  await preparing('Visiting every pooled tenant', async () => {
    await pMap(Array(tenants).fill(0), ours, { concurrency: 8 })
    await pMap(Array(Math.min(tenants, 20_000)).fill(0), theirs, { concurrency: 8 })
  })

  yield {
    work: `The API over ${grouped(tenants)} pooled tenants`,
    against: 'Over 10',
    ...(await compareThroughput(ours, theirs, seconds)),
    target: { atLeast: 0.9 },
  }
  await Promise.all([small.stop(), large.stop()])
}
