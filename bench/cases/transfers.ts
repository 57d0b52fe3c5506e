import { createFleet } from '@/bench/fleet'
import { median, rounds, type Row } from '@/bench/measure'
import { grouped, type Sizes } from '@/bench/sizes'
import { SECOND } from '@/lib/terrace/foundation/core/time'

export async function* transfers({ rows }: Sizes): AsyncGenerator<Row> {
  const fleet = await createFleet('transfers')
  await fleet.task('add', 'large', rows)
  await fleet.task('add', 'small', rows / 10)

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
