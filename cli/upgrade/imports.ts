// Imports are found by their look. That is enough to warn by, and needs no compiler.
import { posix } from 'node:path'
import type { Project } from '@/cli/new/project'
import type { Moves } from './find-moves'

export type BrokenImport = { path: string; import: string; movedTo: string | null }

const IMPORT = /(?:\bfrom |\bimport[ (]|\bmock\()\s*['"]([^'"\n]+)['"]/g
const ENDINGS = ['', '.ts', '.tsx', '.js', '/index.ts']

export function importsOf(files: Project, path: string): string[] {
  if (!/\.([cm]?[jt]sx?|css)$/.test(path)) return []
  return [...String(files.get(path)?.content).matchAll(IMPORT)].map(([, name = '']) => name)
}

/** The file that an import means, unless it names a package or goes through an alias. */
function resolveImport(files: Project, importer: string, name: string): string | undefined {
  if (!/^(@\/|\.)/.test(name)) return undefined
  const target = name.startsWith('@/') ? name.slice(2) : posix.join(importer, '..', name)
  return ENDINGS.map((ending) => target + ending).find((path) => files.has(path))
}

/** Puts back each deleted file that the platform has come to import. Returns their paths. */
export function restoreImported(files: Project, platform: Project): string[] {
  const present = [...platform.keys()].filter((path) => files.has(path))
  const restored: string[] = []
  for (const importer of present) {
    for (const name of importsOf(files, importer)) {
      const path = resolveImport(platform, importer, name) ?? ''
      const file = platform.get(path)
      if (!file || files.has(path)) continue
      files.set(path, file)
      restored.push(path)
      present.push(path)
    }
  }
  return restored
}

/** Imports that worked before the upgrade, and no longer lead anywhere. */
export function brokenImports(before: Project, after: Project, moves: Moves): BrokenImport[] {
  const settings = [...after].filter(([path]) => /(^|\/)tsconfig.*\.json$/.test(path))
  const hasAlias = (name: string): boolean =>
    settings.some(([, { content }]) => content.includes(`"${name}"`))
  const cameFrom = new Map([...moves].map(([from, to]) => [to, from]))

  // In a conflict, the release's side has the new import.
  const settled = [...after.keys()].filter(
    (path) => !after.get(path)?.content.includes('\n<<<<<<< '),
  )
  return settled.flatMap((path) =>
    importsOf(after, path).flatMap((name) => {
      if (resolveImport(after, path, name) || hasAlias(name)) return []
      const target = resolveImport(before, cameFrom.get(path) ?? path, name)
      if (!target) return []
      const now = after.has(target) ? target : moves.get(target)
      const movedTo = now ? `@/${now.replace(/(\/index)?\.tsx?$/, '')}` : null
      return [{ path, import: name, movedTo }]
    }),
  )
}
