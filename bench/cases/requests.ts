import { once } from 'node:events'
import { type AddressInfo, connect, createServer } from 'node:net'
import { pipeline } from 'node:stream'
import { createFleet, type Fleet, letIn } from '@/bench/fleet'
import { compareThroughput, type Row } from '@/bench/measure'
import { PLAIN_SCHEMA } from '@/bench/plain-query'
import { serve, tenantsOf, type Visited } from '@/bench/serve'
import type { Sizes } from '@/bench/sizes'
import { type Neighbour, neighbours } from './neighbours'
import { pages, paging } from './pages'

/** The same rows with no row security, and so with an index that does not begin with the data key. */
function copyPlain({ sql }: Fleet, schema: string): Promise<unknown> {
  return sql(`
    CREATE SCHEMA ${PLAIN_SCHEMA};
    CREATE TABLE ${PLAIN_SCHEMA}.customers AS TABLE ${schema}.customers; ALTER TABLE ${PLAIN_SCHEMA}.customers ADD PRIMARY KEY (id);
    CREATE TABLE ${PLAIN_SCHEMA}.invoices AS TABLE ${schema}.invoices; ALTER TABLE ${PLAIN_SCHEMA}.invoices ADD PRIMARY KEY (id);
    CREATE INDEX ON ${PLAIN_SCHEMA}.invoices (created_at, id); ANALYZE ${PLAIN_SCHEMA}.invoices, ${PLAIN_SCHEMA}.customers`)
}

/** Counts what the app sends to PostgreSQL while it answers requests that read no data. */
async function statementsWhenWarm(fleet: Fleet, tenant: Visited): Promise<number> {
  const { hostname, port } = new URL(fleet.env.DATABASE_URL)
  let sent = ''
  const relay = createServer((client) => {
    pipeline(
      client.on('data', (bytes) => (sent += String(bytes))),
      connect(Number(port), hostname),
      client,
      () => undefined,
    )
  }).listen(0, '127.0.0.1')
  await once(relay, 'listening')

  const DATABASE_URL = Object.assign(new URL(fleet.env.DATABASE_URL), {
    port: (relay.address() as AddressInfo).port,
  }).href
  const app = await serve({ env: { ...fleet.env, DATABASE_URL } })
  const visit = (): Promise<unknown> =>
    Promise.all([
      app.get('/api/v1/tenant', tenant.id, tenant),
      app.get('/customers/new', 'New customer', tenant),
    ])
  await visit()
  sent = ''
  for (let n = 0; n < 50; n++) await visit()
  await app.stop()
  relay.close()
  // Counters and last-use stamps are written in the background, and begin with INSERT or UPDATE.
  return sent.match(/\0(SELECT|BEGIN)|Q\0\0..(SELECT|BEGIN)/gs)?.length ?? 0
}

export async function* requests(sizes: Sizes): AsyncGenerator<Row> {
  const { seconds, invoices } = sizes
  const counts = [invoices / 20, invoices / 5, invoices]
  const fleet = await createFleet('requests')
  await copyPlain(fleet, await fleet.task('add', 'small', 1000))
  for (const count of counts) await fleet.task('add', `with-${count}`, count)
  await fleet.sql(`
    WITH added AS (
      INSERT INTO control.members (id, tenant_id, email, name)
      SELECT gen_random_uuid(), id, n || '@example.com', 'Member ' || n FROM control.tenants, generate_series(2, 10) n RETURNING tenant_id, id)
    INSERT INTO control.member_roles (tenant_id, member_id, role_id) SELECT a.*, r.id FROM added a, control.roles r WHERE key = 'member'`)
  await letIn(fleet)
  const [small, ...rest] = await tenantsOf(fleet)
  const others = rest.map((each, n): Neighbour => ({ ...each, invoices: counts[n] ?? 0 }))

  yield {
    work: 'Two queries through `withTenant`',
    against: 'Plain Prisma',
    ...(await fleet.task('twoQueries', 'small', seconds)),
    target: { atLeast: 0.8 },
  }
  yield {
    work: 'One `findUnique` through `tenantPrisma`',
    against: 'Plain Prisma',
    ...(await fleet.task('oneQuery', 'small', seconds)),
    target: { atLeast: 0.6 },
  }
  yield {
    work: 'Finding the tenant and checking the caller, warm',
    against: '',
    ratio: await statementsWhenWarm(fleet, small),
    unit: 'statements',
    target: { atMost: 0 },
    detail: '100 requests',
  }

  yield* pages(fleet, small, sizes)

  const app = await serve(fleet)
  yield {
    work: '`GET /api/v1/invoices` with a key',
    against: 'A route with plain Prisma and no checks',
    ...(await compareThroughput(
      () => app.get('/api/v1/invoices', 'Sample Co', small),
      () => app.get('/api/baseline', 'Sample Co'),
      seconds,
    )),
    target: { atLeast: 0.6 },
  }
  yield* paging(app, small, others.at(-1) ?? small, sizes)
  yield* neighbours(app, small, others, sizes)
  await app.stop()
}
