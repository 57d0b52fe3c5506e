import type { Import } from './read-imports'

/** From the bottom up. A layer imports from itself, and from those below it. */
const layers = ['foundation', 'tenancy', 'kernel', 'identity', 'management', 'transport']

/** These may import product code, so the platform gets them from `product()`. */
const HANDED_IN =
  /^(config|lib\/terrace\/defaults)\/(billing|demo|jobs|lifecycle|meters|metrics|onboarding|services|shared-data|tenancy\/(placement|stores))\./

const isPlatform = (path: string): boolean => path.startsWith('lib/terrace/')
const layerOf = (path: string): number =>
  isPlatform(path) ? layers.indexOf(path.split('/')[2] ?? '') : -1
const folderOf = (path: string): string => path.split('/').slice(0, 4).join('/')

function wrongWay({ from, to }: Import): string | undefined {
  if (layerOf(from) < 0) return undefined
  if (layerOf(to) > layerOf(from)) return 'which is in a higher layer'
  if (HANDED_IN.test(to) && folderOf(from) !== 'lib/terrace/transport/product')
    return 'which it must get from product()'
  const isBelow =
    layerOf(to) >= 0 || /^(config|lib\/terrace\/defaults|lib\/db\/generated)\/|\.json$/.test(to)
  return isBelow ? undefined : 'which is above all layers'
}

/** At least one cycle from each knot, as the way round it. */
function cyclesIn(imports: Pick<Import, 'from' | 'to'>[]): string[][] {
  const targets = new Map<string, Set<string>>()
  for (const { from, to } of imports) targets.set(from, (targets.get(from) ?? new Set()).add(to))

  const cycles: string[][] = []
  const seen = new Set<string>()
  function visit(node: string, way: string[]): void {
    if (way.includes(node)) cycles.push([...way.slice(way.indexOf(node)), node])
    if (seen.has(node)) return
    seen.add(node)
    for (const next of targets.get(node) ?? []) visit(next, [...way, node])
  }
  for (const node of targets.keys()) visit(node, [])
  return cycles
}

/**
 * Inside the platform every import counts, of types too. Through config/ only those count that load
 * a file, since the platform's types are made from the settings. The product's own cycles are its affair.
 */
export function importFaults(imports: Import[]): string[] {
  const inside = imports.filter(({ from, to }) => layerOf(from) >= 0 && layerOf(to) >= 0)
  const betweenFolders = inside
    .map(({ from, to }) => ({ from: folderOf(from), to: folderOf(to) }))
    .filter(({ from, to }) => from !== to)
  const cycles = [inside, betweenFolders, imports.filter(({ loadsAtOnce }) => loadsAtOnce)]
    .flatMap(cyclesIn)
    .filter((cycle) => cycle.some(isPlatform))

  const faults = imports.flatMap((each) => {
    const reason = wrongWay(each)
    return reason ? [`${each.from} imports ${each.to}, ${reason}.`] : []
  })
  return [...new Set([...faults, ...cycles.map((cycle) => `A cycle: ${cycle.join(' -> ')}`)])]
}
