import { latencies, median, percentile, rounds, type Row } from '@/bench/measure'
import type { Served, Visited } from '@/bench/serve'
import { grouped, type Sizes } from '@/bench/sizes'

export type Neighbour = Visited & { invoices: number }

/** The search matches nothing, and so reads every invoice. The largest neighbour comes last. */
export async function* neighbours(
  app: Served,
  tenant: Visited,
  others: Neighbour[],
  { seconds }: Sizes,
): AsyncGenerator<Row> {
  const list = (who: Visited, query = ''): Promise<string> =>
    app.get(`/api/v1/invoices${query}`, '"data"', who)
  const quiet = async (): Promise<number> =>
    percentile(await latencies(() => list(tenant), seconds), 0.95)

  async function beside(noise: string, neighbour: Visited, query?: string): Promise<Row> {
    // A refusal is what a flood should get.
    const flood = (): Promise<unknown> =>
      latencies(() => list(neighbour, query).catch(() => undefined), seconds, 50)
    const disturbed = async (): Promise<number> => (await Promise.all([quiet(), flood()]))[0]
    return {
      work: `A quiet tenant's p95 beside ${noise}`,
      against: 'Alone',
      ...median(await rounds(disturbed, quiet), 'ms'),
      target: { atMost: 3 },
    }
  }

  for (const largest of others.slice(-1)) yield beside('a flood of the API', largest)
  for (const each of others)
    yield beside(`slow queries over ${grouped(each.invoices)} rows`, each, '?query=nobody')
}
