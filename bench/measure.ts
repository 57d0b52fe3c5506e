const ROUNDS = 5
const CLIENTS = 8
/** For this many rounds' time, V8 is still compiling. */
const WARM_UP = 3

export type Row = {
  work: string
  against: string
  ratio: number
  target: { atLeast: number } | { atMost: number }
  unit?: string
  detail: string
}

export const isMet = ({ ratio, target }: Row): boolean =>
  'atLeast' in target ? ratio >= target.atLeast : ratio <= target.atMost

export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length * share)] ?? NaN
}

type Side<T> = () => Promise<T>

/** Runs both sides in each round. Which goes first alternates, so that drift favours neither. */
export async function rounds<T>(ours: Side<T>, theirs: Side<T>): Promise<[ours: T, theirs: T][]> {
  const results: [T, T][] = []
  for (let round = 0; round < ROUNDS; round++) {
    const first = await (round % 2 ? ours : theirs)()
    const second = await (round % 2 ? theirs : ours)()
    results.push(round % 2 ? [first, second] : [second, first])
  }
  return results
}

/** The round with the median ratio. */
export function median(pairs: [number, number][], unit: string): Pick<Row, 'ratio' | 'detail'> {
  const ratio = percentile(
    pairs.map(([ours, theirs]) => ours / theirs),
    0.5,
  )
  const pair = pairs.find(([ours, theirs]) => ours / theirs === ratio) ?? []
  const [ours, theirs] = pair.map((value) =>
    value.toLocaleString('en', { maximumSignificantDigits: 3 }),
  )
  return { ratio, detail: `${ours} and ${theirs} ${unit}` }
}

export async function timed(work: Side<unknown>): Promise<number> {
  const start = performance.now()
  await work()
  return performance.now() - start
}

/** How long each call took, of as many as `clients` get through in this time. */
export async function latencies(
  work: Side<unknown>,
  seconds: number,
  clients = 1,
): Promise<number[]> {
  const end = performance.now() + seconds * 1000
  const times: number[] = []
  const client = async (): Promise<void> => {
    while (performance.now() < end) times.push(await timed(work))
  }
  await Promise.all(Array.from({ length: clients }, client))
  return times
}

/** Calls a second, with several clients at once. */
export async function throughput(work: Side<unknown>, seconds: number): Promise<number> {
  const start = performance.now()
  const { length } = await latencies(work, seconds, CLIENTS)
  return (length * 1000) / (performance.now() - start)
}

export async function compareThroughput(
  ours: Side<unknown>,
  theirs: Side<unknown>,
  seconds: number,
): Promise<Pick<Row, 'ratio' | 'detail'>> {
  const rate = (work: Side<unknown>) => (): Promise<number> => throughput(work, seconds)
  for (const side of [ours, theirs]) await throughput(side, WARM_UP * seconds)
  return median(await rounds(rate(ours), rate(theirs)), 'a second')
}
