import { preparing } from '@/bench/fleet'
import { type App, buildApp, type Sources } from '@/bench/large/build-app'
import { type Running, startApp } from '@/bench/large/start-app'
import { median, rounds, type Row } from '@/bench/measure'
import { backendsMemory } from '@/bench/memory'
import { grouped, type Sizes } from '@/bench/sizes'

const FEW = 10

async function provisioning(app: App, { provisioned }: Sizes): Promise<Row> {
  const history = await startApp('large_history', app, app.folders.history)
  const squashed = await startApp('large_squashed', app, app.folders.squashed)
  const time = (side: Running) => () => side.task('provision', provisioned, app.lists)

  for (const side of [history, squashed]) await time(side)() // Warms up.
  const pairs = await rounds(time(history), time(squashed))
  await Promise.all([history.stop(), squashed.stop()])
  return {
    work: `Provisioning with ${grouped(app.migrations)} migrations`,
    against: `The same ${app.models} models as one migration`,
    ...median(pairs, 'ms'),
    target: { atMost: 2 },
  }
}

async function queries(app: App, { largeSchemas, seconds }: Sizes): Promise<Row[]> {
  const few = await startApp('large_few', app, app.folders.squashed)
  const many = await startApp('large_many', app, app.folders.squashed)
  await few.task('seed', FEW)
  await preparing(`Building ${grouped(largeSchemas)} large schemas`, () =>
    many.task('seed', largeSchemas),
  )

  // Through the rounds of both sides, so that it costs both the same.
  const samples: Promise<number[]>[] = []
  const sampling = setInterval(() => samples.push(backendsMemory(many)), 500).unref()
  const rate = (side: Running) => () => side.task('throughput', seconds, app.lists)
  for (const side of [many, few])
    await side.task('visit', app.lists.length * largeSchemas, app.lists)
  const pairs = await rounds(rate(many), rate(few))
  clearInterval(sampling)
  const largest = Math.max(0, ...(await Promise.all(samples)).flat())
  await Promise.all([few.stop(), many.stop()])

  const work = `A query over ${grouped(largeSchemas)} tenants with ${app.models} models`
  return [
    { work, against: `Over ${FEW}`, ...median(pairs, 'a second'), target: { atLeast: 0.75 } },
    {
      work: `${work}: the largest backend`,
      against: '',
      ratio: largest,
      unit: 'MB',
      target: { atMost: 150 },
      detail: '',
    },
  ]
}

/** With the models and migrations of a real app, which has ten times the sample's tables. */
export async function* largeSchema(sizes: Sizes, sources?: Sources): AsyncGenerator<Row> {
  if (!sources)
    return console.error('Skipping the group large, which needs --schema and --migrations.')
  const app = await preparing('Generating the large client', () => buildApp(sources))
  yield await provisioning(app, sizes)
  yield* await queries(app, sizes)
}
