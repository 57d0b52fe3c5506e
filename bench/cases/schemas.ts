import { execFile } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import pMap from 'p-map'
import { createFleet, type Fleet, letIn, preparing } from '@/bench/fleet'
import { compareThroughput, median, rounds, type Row, timed } from '@/bench/measure'
import { backendsMemory, compareMemory } from '@/bench/memory'
import { inTurn, serve, type Served, tenantsOf } from '@/bench/serve'
import { grouped, type Sizes } from '@/bench/sizes'
import { extraMigration } from '@/bench/tasks'
import { SECOND } from '@/lib/terrace/foundation/core/time'

/** The time for one schema. */
async function prismaDeploy(fleet: Fleet, schemas: number): Promise<number> {
  const folder = await mkdtemp(join(tmpdir(), 'terrace-bench-'))
  await mkdir(join(folder, 'migrations/1_bench'), { recursive: true })
  await writeFile(join(folder, 'migrations/1_bench/migration.sql'), extraMigration(0))
  await writeFile(join(folder, 'schema.prisma'), 'datasource db {\n provider = "postgresql"\n}')
  const config = join(folder, 'prisma.config.mjs')

  const time = await timed(async () => {
    for (let n = 0; n < schemas; n++) {
      const url = `${fleet.env.DATABASE_URL}?schema=prisma_${randomBytes(4).toString('hex')}`
      await writeFile(
        config,
        `export default ${JSON.stringify({ schema: 'schema.prisma', datasource: { url } })}`,
      )
      await promisify(execFile)(process.execPath, [
        'node_modules/prisma/build/index.js',
        'migrate',
        'deploy',
        '--config',
        config,
      ])
    }
  })
  await rm(folder, { recursive: true })
  return time / schemas
}

async function* spread(few: Fleet, many: Fleet, { schemas, seconds }: Sizes): AsyncGenerator<Row> {
  for (const fleet of [few, many]) await letIn(fleet)
  const [small, large] = [await serve(few), await serve(many)]
  const pageOf = async (fleet: Fleet, app: Served): Promise<() => Promise<unknown>> =>
    inTurn(await tenantsOf(fleet), (tenant) => app.get('/invoices', 'Sample Co', tenant))
  const [ours, theirs] = [await pageOf(many, large), await pageOf(few, small)]

  const peak = { connections: 0, backend: 0 }
  async function sample(): Promise<void> {
    const backends = await backendsMemory(many)
    peak.connections = Math.max(peak.connections, backends.length)
    peak.backend = Math.max(peak.backend, ...backends)
  }

  // Each server answers as many requests as there are schemas, so that both heaps have had the same use.
  const sampling = setInterval(() => void sample(), 2 * SECOND)
  await preparing('Visiting every schema', async () => {
    for (const page of [ours, theirs]) await pMap(Array(schemas).fill(0), page, { concurrency: 8 })
  })
  clearInterval(sampling)

  const work = `The invoice page over ${grouped(schemas)} schemas`
  yield {
    work,
    against: 'Over 10',
    ...(await compareThroughput(ours, theirs, seconds)),
    target: { atLeast: 0.85 },
  }
  yield {
    work: `${work}: the app's memory`,
    against: 'Over 10',
    ...(await compareMemory([large, ours], [small, theirs], seconds)),
    target: { atMost: 1.25 },
  }
  await ours().then(sample)
  yield {
    work: `${work}: connections`,
    against: '',
    ratio: peak.connections,
    unit: 'connections',
    target: { atMost: 10 },
    detail: '',
  }
  yield {
    work: `${work}: the largest backend`,
    against: '',
    ratio: peak.backend,
    unit: 'MB',
    target: { atMost: 150 },
    detail: '',
  }
  await Promise.all([small.stop(), large.stop()])
}

export async function* schemas(sizes: Sizes): AsyncGenerator<Row> {
  const { schemas, migrated, prismaSchemas } = sizes
  const [few, many, other] = [
    await createFleet('few'),
    await createFleet('many'),
    await createFleet('other'),
  ]
  await few.task('seed', 10)
  await many.task('seed', migrated)

  let extra = 0
  const pairs = await rounds(
    async () => (await prismaDeploy(other, prismaSchemas)) * migrated,
    () => many.task('migrate', ++extra, migrated),
  )
  yield {
    work: `One migration over ${grouped(migrated)} schemas: times faster`,
    against: '`prisma migrate deploy` for each',
    ...median(
      pairs.map(([prisma, ours]) => [prisma / SECOND, ours / SECOND]),
      's',
    ),
    target: { atLeast: 100 },
  }

  await preparing(`Building ${grouped(schemas)} schemas`, () => many.task('seed', schemas))
  const against = (task: (fleet: Fleet) => Promise<number>): Promise<[number, number][]> =>
    rounds(
      () => task(many),
      () => task(few),
    )
  yield {
    work: `Provisioning tenant ${grouped(schemas)}`,
    against: 'Tenant 10',
    ...median(await against((fleet) => fleet.task('provision', sizes.provisioned)), 'ms'),
    target: { atMost: 1.5 },
  }
  yield {
    work: `\`migrate\` with nothing to do, ${grouped(schemas)} schemas`,
    against: '10 schemas',
    ...median(await against((fleet) => fleet.task('migrate', 0, 0)), 'ms'),
    target: { atMost: 2 },
  }
  yield* spread(few, many, sizes)
}
