import { spawnSync } from 'node:child_process'
import { isDeepStrictEqual } from 'node:util'
import { editJson, type Json, readJson, toJsonText } from '@/cli/new/edits'
import type { Project } from '@/cli/new/project'
import { importsOf } from './imports'
import { DEPENDENCY_LISTS, isLater } from './merge-package'

export const LOCK = 'package-lock.json'

/** What the lock file follows from. */
const LOCKED = [...DEPENDENCY_LISTS, 'optionalDependencies', 'overrides', 'workspaces']

const within = (json: Json, key: string): Json => (json[key] ?? {}) as Json

/** The platform may drop a package that the adopter's code imports too. Returns those it keeps. */
export function keepImportedPackages(files: Project, app: Project): string[] {
  const imported = [...files.keys()].flatMap((path) => importsOf(files, path))
  const [before, after] = [readJson(app, 'package.json'), readJson(files, 'package.json')]
  const isLost = (name: string): boolean =>
    DEPENDENCY_LISTS.every((list) => !within(after, list)[name]) &&
    imported.some((each) => `${each}/`.startsWith(`${name.replace('@types/', '')}/`))

  return DEPENDENCY_LISTS.flatMap((list) => {
    const lost = Object.entries(within(before, list)).filter(([name]) => isLost(name))
    const all = [...Object.entries(within(after, list)), ...lost]
    all.sort(([a], [b]) => a.localeCompare(b, 'en'))
    if (lost.length > 0)
      editJson(files, 'package.json', (json) => (json[list] = Object.fromEntries(all)))
    return lost.map(([name]) => name)
  })
}

/**
 * Locks the versions that this release was tested with, unless the app has later ones. If the app
 * needs anything that the release's lock file lacks, the result is a draft for npm to finish.
 */
export function mergeLock(files: Project, release: Project): 'ready' | 'draft' {
  const [wanted, tested] = [readJson(files, 'package.json'), readJson(release, 'package.json')]
  const { name, version } = wanted
  const lock = readJson(release, LOCK)
  const packages = within(lock, 'packages')
  const own = files.has(LOCK) ? within(readJson(files, LOCK), 'packages') : {}
  const root = { ...within(packages, ''), name, version }

  const isNewer = (path: string): boolean =>
    path !== '' && isLater(within(own, path).version, within(packages, path).version)
  const isDraft =
    Object.keys(own).some(isNewer) ||
    LOCKED.some((key) => !isDeepStrictEqual(wanted[key], tested[key]))
  for (const path of isDraft ? Object.keys(own) : [])
    if (!packages[path] || isNewer(path)) packages[path] = own[path]

  const merged = { ...lock, name, version, packages: { ...packages, '': root } }
  files.set(LOCK, { content: toJsonText(merged) })
  return isDraft ? 'draft' : 'ready'
}

/** Installs nothing, and asks the registry only about what neither lock file had. */
export function finishLock(folder: string): boolean {
  const args = [
    ...['install', '--package-lock-only', '--omit-lockfile-registry-resolved', '--prefix=.'],
    ...['--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'],
  ]
  const shell = process.platform === 'win32'
  return spawnSync('npm', args, { cwd: folder, shell, stdio: ['ignore', 2, 2] }).status === 0
}
