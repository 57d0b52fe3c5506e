import { createFleet, type Fleet } from '@/bench/fleet'
import { median, rounds, type Row } from '@/bench/measure'
import { grouped, type Sizes } from '@/bench/sizes'
import { SECOND } from '@/lib/terrace/foundation/core/time'

/** Each round takes both tenants through all three levels. */
async function* pauses(fleet: Fleet, rows: number): AsyncGenerator<Row> {
  const levels = ['database', 'pooled', 'schema'] as const
  const tour = (slug: string) => async (): Promise<{ time: number; longest: number }[]> => {
    const moves = []
    for (const level of levels) moves.push(await fleet.task('moveUnderLoad', slug, level))
    return moves
  }
  const results = await rounds(tour('large'), tour('small'))

  for (const [index, level] of levels.entries()) {
    const pairs = results.map((sides) =>
      sides.map((moves) => moves[index] ?? { time: NaN, longest: NaN }),
    )
    const work = `Longest write, ${grouped(rows)} rows from ${levels.at(index - 1)} to ${level}`
    yield {
      work,
      against: `${grouped(rows / 10)} rows`,
      ...median(
        pairs.map(([large, small]) => [large?.longest ?? NaN, small?.longest ?? NaN]),
        'ms',
      ),
      target: { atMost: 1.5 },
    }
    yield {
      work: `${work}: share of the move`,
      against: 'The whole move',
      ...median(
        pairs.map(([large]) => [large?.longest ?? NaN, large?.time ?? NaN]),
        'ms',
      ),
      target: { atMost: 0.05 },
    }
  }
}

export async function* transfers({ rows }: Sizes): AsyncGenerator<Row> {
  const fleet = await createFleet('transfers')
  await fleet.task('add', 'large', rows)
  await fleet.task('add', 'small', rows / 10)
  yield* pauses(fleet, rows)

  for (const task of ['move', 'export'] as const) {
    const costs = await rounds(
      () => fleet.task(task, 'large'),
      () => fleet.task(task, 'small'),
    )
    const about = {
      work: `${task === 'move' ? 'Move' : 'Export'} of ${grouped(rows)} rows`,
      against: `${grouped(rows / 10)} rows`,
    }
    yield {
      ...about,
      ...median(
        costs.map(([a, b]) => [a.time / SECOND, b.time / SECOND]),
        's',
      ),
      target: { atMost: 12 },
    }
    yield {
      ...about,
      work: `${about.work}: memory`,
      ...median(
        costs.map(([a, b]) => [a.memory, b.memory]),
        'MB',
      ),
      target: { atMost: 1.5 },
    }
  }
}
