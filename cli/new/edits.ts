import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import type { Project } from './project'

export type Json = { [key: string]: Json | string | boolean | string[] | undefined }

export const toJsonText = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`

/** Empty if there is no such file. */
export const textOf = (project: Project, path: string): string =>
  String(project.get(path)?.content ?? '')

export function edit(project: Project, path: string, change: (text: string) => string): void {
  const file = project.get(path)
  if (!file) throw new Error(`${path} is missing`)
  project.set(path, { ...file, content: change(String(file.content)) })
}

/** It fails when it finds nothing to change, so the tests notice when the code moves on. */
export function replace(project: Project, path: string, old: string | RegExp, text = ''): void {
  edit(project, path, (before) => {
    if (before.replace(old, '') === before) throw new Error(`${path} has no ${String(old)}`)
    return before.replace(old, () => text)
  })
}

export function parseJson(text: string, path: string): Json {
  try {
    return JSON.parse(text) as Json
  } catch (cause) {
    throw new SetupError(`${path} is not valid JSON. Nothing was changed.`, { cause })
  }
}

export const readJson = (project: Project, path: string): Json =>
  parseJson(textOf(project, path), path)

export function editJson(project: Project, path: string, change: (json: Json) => void): void {
  const json = readJson(project, path)
  change(json)
  edit(project, path, () => toJsonText(json))
}

/** Each is the way to one value, like `scripts.bench`. */
export function removeKeys(json: Json, keys: string[]): void {
  for (const key of keys) {
    const steps = key.split('.')
    const last = steps.pop() ?? ''
    const parent = steps.reduce((within, step) => within[step] as Json, json)
    if (!(last in parent)) throw new Error(`There is no ${key}`)
    delete parent[last]
  }
}

/** Each place is a file, or a folder with all that is in it. */
export const isWithin = (path: string, places: string[]): boolean =>
  places.some((place) => `${path}/`.startsWith(`${place}/`))

export function removePaths(project: Project, places: string[]): void {
  for (const path of project.keys()) if (isWithin(path, places)) project.delete(path)
}

const MARKED = /^ *\/\/ sample:start.*\n[^]*?\/\/ sample:end\n|^.*\/\/ sample\n/gm

/** Takes out what comments mark as the sample's, and the blank lines that this leaves over. */
export function withoutSample(text: string): string {
  const rest = text.replace(MARKED, '')
  if (rest === text) return text
  return rest
    .replace(/\n{3,}/g, '\n\n')
    .replace(/(?<=^|[{[(]\n)\n|\n(?=\n *[}\])]|\n$)/g, '')
    .replace(/\{\n\}/g, '{}')
    .replace(/\[\n\]/g, '[]')
}

export function removeMarked(project: Project, isMeant: (path: string) => boolean): void {
  for (const path of project.keys())
    if (/\.(tsx?|js|prisma)$/.test(path) && isMeant(path)) edit(project, path, withoutSample)
}
