import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { type AddressInfo, connect, createServer } from 'node:net'
import { pipeline } from 'node:stream'
import { gzipSync } from 'node:zlib'
import { createFleet, type Fleet, letIn } from '@/bench/fleet'
import { compareThroughput, latencies, median, percentile, rounds, type Row } from '@/bench/measure'
import { PLAIN_SCHEMA } from '@/bench/plain-query'
import { serve, type Served, tenantsOf, type Visited } from '@/bench/serve'
import { grouped, type Sizes } from '@/bench/sizes'
import { fromNow, MINUTE } from '@/lib/terrace/foundation/core/time'
import { freePort } from '@/scripts/local/ports'

/** The same rows with no row security, and so with an index that does not begin with the data key. */
function copyPlain({ sql }: Fleet, schema: string): Promise<unknown> {
  return sql(`
    CREATE SCHEMA ${PLAIN_SCHEMA};
    CREATE TABLE ${PLAIN_SCHEMA}.customers AS TABLE ${schema}.customers; ALTER TABLE ${PLAIN_SCHEMA}.customers ADD PRIMARY KEY (id);
    CREATE TABLE ${PLAIN_SCHEMA}.invoices AS TABLE ${schema}.invoices; ALTER TABLE ${PLAIN_SCHEMA}.invoices ADD PRIMARY KEY (id);
    CREATE INDEX ON ${PLAIN_SCHEMA}.invoices (created_at, id); ANALYZE ${PLAIN_SCHEMA}.invoices, ${PLAIN_SCHEMA}.customers`)
}

async function scriptSize(app: Served, html: string): Promise<number> {
  const paths = new Set(
    html.replace(/<script[^>]* noModule[^>]*>/gi, '').match(/\/_next\/static\/[\w./~-]+\.js/g),
  )
  let bytes = 0
  for (const path of paths) bytes += gzipSync(await app.get(path, '')).length
  return bytes / 1000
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

export async function* requests({ seconds, invoices }: Sizes): AsyncGenerator<Row> {
  const fleet = await createFleet('requests')
  await copyPlain(fleet, await fleet.task('add', 'small', 1000))
  await fleet.task('add', 'large', invoices)
  await fleet.sql(`
    WITH added AS (
      INSERT INTO control.members (id, tenant_id, email, name)
      SELECT gen_random_uuid(), id, n || '@example.com', 'Member ' || n FROM control.tenants, generate_series(2, 10) n RETURNING tenant_id, id)
    INSERT INTO control.member_roles (tenant_id, member_id, role_id) SELECT a.*, r.id FROM added a, control.roles r WHERE key = 'member'`)
  await letIn(fleet)
  const [small, large = small] = await tenantsOf(fleet)

  yield {
    work: 'List 20 invoices with customers, and count, through `withTenant`',
    against: 'The same Prisma calls with no tenancy',
    ...(await fleet.task('unitOfWork', 'small', seconds)),
    target: { atLeast: 0.85 },
  }
  yield {
    work: 'Finding the tenant and checking the caller, warm',
    against: '',
    ratio: await statementsWhenWarm(fleet, small),
    unit: 'statements',
    target: { atMost: 0 },
    detail: '100 requests',
  }

  const app = await serve(fleet)
  const bare = await serve(
    { env: { ...fleet.env, PORT: String(await freePort()) } },
    'bench/baseline',
  )
  const members = (): Promise<string> => app.get('/settings/members', 'Member 10', small)
  yield {
    work: 'The signed-in members page, 10 members',
    against: 'A dynamic Next page with one heading',
    ...(await compareThroughput(members, () => bare.get('/', 'Heading'), seconds)),
    target: { atLeast: 0.3 },
  }
  await bare.stop()
  yield {
    work: 'JavaScript for the members page, gzipped',
    against: '',
    ratio: await scriptSize(app, await members()),
    unit: 'kB',
    target: { atMost: 200 },
    detail: '',
  }

  const list =
    (tenant: Visited, query = '') =>
    () =>
      app.get(`/api/v1/invoices${query}`, '"data"', tenant)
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

  for (const [work, share] of [
    ['The first invoice page', 0],
    ['A deep invoice page', 0.9],
  ] as const) {
    const page = (tenant: Visited, size: number) => async (): Promise<number> => {
      const cursor = Buffer.from(
        JSON.stringify(['after', fromNow(-share * size * MINUTE), randomUUID()]),
      ).toString('base64url')
      return percentile(
        await latencies(
          () => app.get(share ? `/invoices?cursor=${cursor}` : '/invoices', 'Sample Co', tenant),
          seconds / 2,
        ),
        0.5,
      )
    }
    yield {
      work: `${work}, ${grouped(invoices)} invoices`,
      against: '1,000 invoices',
      ...median(await rounds(page(large, invoices), page(small, 1000)), 'ms'),
      target: { atMost: 1.5 },
    }
  }

  const quiet = async (): Promise<number> => percentile(await latencies(list(small), seconds), 0.95)
  for (const [noise, query] of [
    ['floods the API', ''],
    ['runs slow queries', '?query=nobody'],
  ] as const) {
    // A refusal is what a flood should get.
    const flood = (): Promise<unknown> =>
      latencies(() => list(large, query)().catch(() => undefined), seconds, 50)
    const disturbed = async (): Promise<number> => (await Promise.all([quiet(), flood()]))[0]
    yield {
      work: `A quiet tenant's p95 while a neighbour ${noise}`,
      against: 'Alone',
      ...median(await rounds(disturbed, quiet), 'ms'),
      target: { atMost: 3 },
    }
  }
  await app.stop()
}
