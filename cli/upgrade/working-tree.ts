// The app is read from its last commit. So whatever an upgrade changes, Git can bring back.
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { type File, type Project, source, toContent, writeFile } from '@/cli/new/project'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { git, hashOf, readCommit, runGit } from './git'
import { RECORD } from './record'

/** What to write at each path, or nothing where the file is to go. */
export type Changes = Map<string, File | undefined>

/** Ignored by Git, and made again when needed. Left over, they would fail the app's checks. */
const STALE_OUTPUT = ['.next/types', '.next/dev/types', 'cli/new/packed']

const some = (paths: string[]): string =>
  paths.slice(0, 5).join(', ') + (paths.length > 5 ? ` and ${paths.length - 5} more` : '')

export function readApp(folder: string): Project {
  if (!fs.existsSync(folder)) throw new SetupError(`There is no folder ${folder}.`)
  if (!fs.existsSync(join(folder, 'package.json')))
    throw new SetupError(`${folder} is not a Terrace app: it has no package.json.`)
  if (fs.realpathSync(folder) === fs.realpathSync(source))
    throw new SetupError(`${folder} is this release itself. Run upgrade from a newer one.`)

  const { status, stderr } = runGit(folder, ['cat-file', '-e', 'HEAD:./package.json'])
  if (status === 0) return readCommit(folder, 'HEAD')
  throw new SetupError(
    `${folder} is not committed to a Git repository, so an upgrade could not be undone. Commit it first.\n${String(stderr).trim()}`,
  )
}

export function changesBetween(before: Project, after: Project): Changes {
  const isSame = (a?: File, b?: File): boolean =>
    !!a && !!b && hashOf(a.content) === hashOf(b.content) && !a.isExecutable === !b.isExecutable
  const paths = [...new Set([...before.keys(), ...after.keys()])].sort()
  const changed = paths.filter((path) => !isSame(before.get(path), after.get(path)))
  return new Map(changed.map((path) => [path, after.get(path)]))
}

function lookAt(path: string): fs.Stats | undefined {
  // Asking for a path below a file is an error.
  if (!fs.existsSync(dirname(path)) || !fs.statSync(dirname(path)).isDirectory()) return undefined
  return fs.lstatSync(path, { throwIfNoEntry: false })
}

/** Refuses to go on if anything could be lost. What a killed run has written is in nobody's way. */
export function checkIsClean(folder: string, app: Project, changes: Changes): void {
  function isDone(path: string): boolean {
    const [file, stats] = [changes.get(path), lookAt(join(folder, path))]
    if (!changes.has(path) || path === RECORD || !file || !stats?.isFile())
      return changes.has(path) && !file && !stats
    return hashOf(toContent(fs.readFileSync(join(folder, path)))) === hashOf(file.content)
  }
  const prefix = git(folder, ['rev-parse', '--show-prefix']).trimEnd()
  const dirty = git(folder, ['status', '--porcelain', '-z', '--no-renames', '-uall', '.'])
    .split('\0')
    .map((line) => line.slice(3 + prefix.length))
    .filter((path) => path && !isDone(path))
  if (dirty.join() === RECORD)
    throw new SetupError(
      `${folder} has been upgraded already. Review the changes, and commit them.`,
    )
  if (dirty.length > 0)
    throw new SetupError(`${folder} has uncommitted changes: ${some(dirty)}. Commit or stash them.`)

  const isBlocked = (path: string): boolean =>
    path !== '.' &&
    (lookAt(join(folder, path))?.isDirectory() === false || isBlocked(dirname(path)))
  const blocked = [...changes.keys()].filter(
    (path) =>
      !app.has(path) && !isDone(path) && (lookAt(join(folder, path)) || isBlocked(dirname(path))),
  )
  if (blocked.length > 0)
    throw new SetupError(
      `An ignored file, a link or a folder is in the way of ${some(blocked)}. Move it elsewhere.`,
    )
}

function remove(folder: string, path: string): void {
  fs.rmSync(join(folder, path), { recursive: true, force: true })
  const parent = join(folder, dirname(path))
  if (fs.existsSync(parent) && fs.readdirSync(parent).length === 0) remove(folder, dirname(path))
}

export function writeChanges(folder: string, changes: Changes): void {
  for (const path of STALE_OUTPUT) remove(folder, path)
  for (const [path, file] of changes) {
    if (file) writeFile(join(folder, path), file)
    else remove(folder, path)
  }
}
