import type { Project } from './project'

// Each edit fails when it finds nothing to change, so the tests notice when the code moves on.

export type Json = { [key: string]: Json | string | boolean | string[] | undefined }

export function edit(project: Project, path: string, change: (text: string) => string): void {
  const file = project.get(path)
  if (!file) throw new Error(`${path} is missing`)
  project.set(path, { ...file, content: change(String(file.content)) })
}

export function replace(project: Project, path: string, old: string | RegExp, text = ''): void {
  edit(project, path, (before) => {
    if (before.replace(old, '') === before) throw new Error(`${path} has no ${String(old)}`)
    return before.replace(old, () => text)
  })
}

export function editJson(project: Project, path: string, change: (json: Json) => void): void {
  edit(project, path, (text) => {
    const json = JSON.parse(text) as Json
    change(json)
    return `${JSON.stringify(json, null, 2)}\n`
  })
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

/** Each is a file, or a folder with all that is in it. */
export function removePaths(project: Project, paths: string[]): void {
  for (const path of paths) {
    const found = [...project.keys()].filter((each) => `${each}/`.startsWith(`${path}/`))
    if (found.length === 0) throw new Error(`${path} is missing`)
    for (const each of found) project.delete(each)
  }
}
