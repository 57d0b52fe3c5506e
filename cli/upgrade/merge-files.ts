import { posix } from 'node:path'
import type { Content, File, Project } from '@/cli/new/project'
import type { Base, Original } from './find-base'
import type { Moves } from './find-moves'
import { hashOf } from './git'
import { mergeModels } from './merge-models'
import { mergePackage } from './merge-package'
import { type Merged, mergeText, type Versions } from './merge-text'

export type Sides = { app: Project; base: Base; platform: Project }

export type Merge = {
  /** The whole app afterwards. */
  files: Project
  /** Platform files that now hold both the adopter's edits and this release's. */
  merged: string[]
  /** Platform files that the adopter has deleted. */
  deleted: string[]
  conflicts: { path: string; reason: string }[]
}

type Outcome = { content: Content; isMerged?: boolean; conflict?: string }

export const migrationOf = (path: string): string | undefined =>
  /^prisma\/\w+\/migrations\/[^/]+(?=\/)/.exec(path)?.[0]

function mergerFor(path: string): (versions: Versions) => Merged {
  if (path === 'package.json') return mergePackage
  return path.endsWith('.prisma') ? mergeModels : mergeText
}

function mergeFile(path: string, own: File, next: File, original?: Original): Outcome {
  const [app, release, base] = [own.content, next.content, original?.content ?? '']
  if ([original?.hash, hashOf(release)].includes(hashOf(app))) return { content: release }
  if (original?.hash === hashOf(release)) return { content: app }
  if (typeof app !== 'string' || typeof release !== 'string' || typeof base !== 'string')
    return { content: app, conflict: 'It is not text, so your version is kept.' }

  const { text: content, hasConflict } = mergerFor(path)({ app, base, release })
  if (!hasConflict) return { content, isMerged: true }
  if (!original) return { content, conflict: 'Terrace now has a file of this name too.' }
  if (original.content !== undefined) return { content, conflict: 'Both changed the same lines.' }
  return { content, conflict: 'No history has the original, so every difference is marked.' }
}

/** Whoever has deleted all of `docs/` does not want the new pages either. */
function isInDeletedFolder(path: string, isKept: Map<string, boolean>): boolean {
  const folder = posix.dirname(path)
  if (folder === '.') return false
  const known = [...isKept].filter(([each]) => each.startsWith(`${folder}/`))
  return known.length > 0 ? !known.some(([, kept]) => kept) : isInDeletedFolder(folder, isKept)
}

export function mergeFiles({ app, base, platform }: Sides, moves: Moves): Merge {
  const merge: Merge = { files: new Map(app), merged: [], deleted: [], conflicts: [] }
  // Where a file of the adopter's is in the way, nothing moves.
  const cameFrom = new Map([...moves].flatMap(([from, to]) => (app.has(to) ? [] : [[to, from]])))
  const isKept = new Map([...base.keys()].map((path) => [moves.get(path) ?? path, app.has(path)]))
  // Databases have run these, and would refuse them if they changed.
  const migrations = new Set([...app.keys()].flatMap((path) => migrationOf(path) ?? []))
  const isFrozen = (path: string): boolean => migrations.has(migrationOf(path) ?? '')

  for (const [path, next] of platform) {
    if (isFrozen(path)) continue
    const from = cameFrom.get(path) ?? path
    const own = app.get(from)
    if (!own) {
      if (base.has(from) || (!migrationOf(path) && isInDeletedFolder(path, isKept)))
        merge.deleted.push(path)
      else merge.files.set(path, next)
      continue
    }
    const { content, isMerged, conflict } = mergeFile(path, own, next, base.get(from))
    merge.files.delete(from)
    merge.files.set(path, { ...own, content, isExecutable: own.isExecutable || next.isExecutable })
    if (isMerged) merge.merged.push(path)
    if (conflict) merge.conflicts.push({ path, reason: conflict })
  }

  for (const [path, { hash }] of base) {
    const own = merge.files.get(path)
    if (!own || platform.has(path) || isFrozen(path)) continue
    if (hashOf(own.content) === hash) merge.files.delete(path)
    else merge.conflicts.push({ path, reason: 'You edited it, and Terrace no longer has it here.' })
  }
  return merge
}
