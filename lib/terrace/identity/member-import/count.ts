export function count<T>(items: T[], matches: (item: T) => boolean): number {
  return items.reduce((total, item) => total + Number(matches(item)), 0)
}

/** The item with the highest score, the first among equals, and none if nothing scores. */
export function best<T>(items: T[], scoreOf: (item: T) => number): T | undefined {
  let winner: { item?: T; score: number } = { score: 0 }
  for (const item of items) {
    const score = scoreOf(item)
    if (score > winner.score) winner = { item, score }
  }
  return winner.item
}
