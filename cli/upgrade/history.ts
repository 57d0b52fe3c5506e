// The release's own Git history, where it has one. A package carries it as a bundle.
import fs from 'node:fs'
import { join } from 'node:path'
import { type Project, source } from '@/cli/new/project'
import { git, hashOf, inTemporaryFolder, readCommit, runGit } from './git'

export type Release = { commit: string; date: string }

const BUNDLE = join(source, 'cli/new/packed/history.bundle')
const PACKED_RELEASE = join(source, 'cli/new/packed/release.txt')

// Git alone would also answer for any repository that the package is installed in.
const isCheckout = (): boolean =>
  fs.existsSync(join(source, '.git')) && runGit(source, ['rev-parse', 'HEAD']).status === 0

function lastCommit(): string {
  if (isCheckout()) return git(source, ['log', '-1', '--no-show-signature', '--format=%H %cI'])
  return fs.existsSync(PACKED_RELEASE) ? fs.readFileSync(PACKED_RELEASE, 'utf8') : ''
}

/** A plain copy of the files does not know. */
export function thisRelease(): Release | undefined {
  const [commit, date] = lastCommit().trim().split(' ')
  return commit && date ? { commit, date } : undefined
}

/** Hands over a repository that has the history, if there is any. */
export function withHistory<T>(work: (repository?: string) => T): T {
  if (isCheckout()) return work(source)
  if (!fs.existsSync(BUNDLE)) return work()
  return inTemporaryFolder((folder) => {
    const { status } = runGit(folder, ['clone', '--bare', BUNDLE, '.'])
    return work(status === 0 ? folder : undefined)
  })
}

/** Whether the folder's last commit is this one, or comes after it. */
const hasCommit = (folder: string, commit: string): boolean =>
  runGit(folder, ['merge-base', '--is-ancestor', commit, 'HEAD']).status === 0

/** By their dates, unless the history shows that a clock was wrong. */
export const isLaterRelease = (other: Release, running: Release): boolean =>
  Date.parse(other.date) > Date.parse(running.date) &&
  !withHistory((history) => history && hasCommit(history, other.commit))

/**
 * The commit that has the most files in common with the app. Of equals it takes the oldest, since
 * with a later one a change of the platform's would look as if the adopter had undone it.
 */
export function closestCommit(
  repository: string,
  app: Project,
  folder: string,
): Project | undefined {
  const hashes = new Map([...app].map(([path, { content }]) => [path, hashOf(content)]))
  const log = git(repository, [
    ...['log', '--reverse', '--first-parent', '-m', '--root', '--format=commit %H'],
    ...['--raw', '--no-renames', '--no-abbrev', '--no-show-signature'],
  ])
  let best = { commit: '', index: 0, shared: -1 }
  let shared = 0
  for (const [index, entry] of log
    .split(/^commit /m)
    .slice(1)
    .entries()) {
    for (const [, before, after, path = ''] of entry.matchAll(/^:\d+ \d+ (\w+) (\w+) \w\t(.*)/gm))
      shared += Number(after === hashes.get(path)) - Number(before === hashes.get(path))
    if (shared > best.shared) best = { commit: entry.slice(0, entry.indexOf('\n')), index, shared }
  }
  // A shallow or squashed history may begin after the app did.
  const isCertain = best.index > 0 || hasCommit(folder, best.commit)
  return isCertain ? readCommit(repository, best.commit) : undefined
}
