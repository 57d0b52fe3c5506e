// package.json is merged key by key, since two new dependencies are often neighbouring lines.
import { isDeepStrictEqual } from 'node:util'
import { type Json, parseJson, toJsonText } from '@/cli/new/edits'
import { type Merged, mergeText, type Versions } from './merge-text'

export const DEPENDENCY_LISTS = ['dependencies', 'devDependencies']

const ADOPTERS_KEYS = ['name', 'version', 'description', 'license']

type Value = Json[string]

const isObject = (value: Value): value is Json => typeof value === 'object' && !Array.isArray(value)

/** Whether the first is the later version or range. Of a tag, a URL or the like, nobody can say. */
export function isLater(a: Value, b: Value): boolean {
  const [first, second] = [a, b].map((each) =>
    typeof each === 'string' ? /^[~^]?(\d+\.\d+\.\d+)$/.exec(each)?.[1] : undefined,
  )
  return !!first && !!second && first.localeCompare(second, 'en', { numeric: true }) > 0
}

/** Where the two disagree, it takes `side`. */
function mergeValue(versions: Versions<Value>, side: keyof Versions, path: string[] = []): Value {
  const { app, base, release } = versions
  if (ADOPTERS_KEYS.includes(path.join('.'))) return app
  if (isDeepStrictEqual(base, app)) return release
  if (isDeepStrictEqual(base, release) || isDeepStrictEqual(app, release)) return app
  const isDependency = DEPENDENCY_LISTS.includes(path[0] ?? '')
  if (isDependency && isLater(app, release)) return app
  if (isDependency && isLater(release, app)) return release
  if (!isObject(app) || !isObject(release)) return versions[side]

  const keys = Object.keys({ ...app, ...release })
  if (isDependency) keys.sort((a, b) => a.localeCompare(b, 'en'))
  const within = (key: string): Versions<Value> => ({
    app: app[key],
    base: isObject(base) ? base[key] : undefined,
    release: release[key],
  })
  return Object.fromEntries(keys.map((key) => [key, mergeValue(within(key), side, [...path, key])]))
}

export function mergePackage(texts: Versions): Merged {
  const parse = (text: string): Json => parseJson(text || '{}', 'package.json')
  const versions = { app: parse(texts.app), base: parse(texts.base), release: parse(texts.release) }
  const taking = (side: keyof Versions): string => toJsonText(mergeValue(versions, side))
  // These three differ only in what is disputed, so Git marks just that.
  return mergeText({ app: taking('app'), base: taking('base'), release: taking('release') })
}
