import { join } from 'node:path'
import { type Content, writeFile } from '@/cli/new/project'
import { inTemporaryFolder, runGit } from './git'
import { migrationOf, type Sides } from './merge-files'

/** From a file's old path to its new one. */
export type Moves = Map<string, string>

/** Such a file is still the same route, or has the same name in the same subject. */
const withoutPlatformFolders = (path: string): string =>
  path.replace('/(terrace)', '').replace(/^lib\/terrace\/[^/]+/, 'lib')

/** A move changes every import, which in a short file hides the likeness. */
const withoutImports = (content: Content = ''): Content =>
  typeof content === 'string' ? content.replace(/^import [^']*'.*'\n/gm, '') : content

function askGit({ app, base, platform }: Sides, gone: string[], come: string[]): string[][] {
  return inTemporaryFolder((folder) => {
    const write = (path: string, content?: Content): void =>
      writeFile(join(folder, path), { content: withoutImports(content) })
    for (const path of gone) write(`a/${path}`, base.get(path)?.content ?? app.get(path)?.content)
    for (const path of come) write(`b/${path}`, platform.get(path)?.content)
    const options = ['--no-index', '--name-status', '-z', '--find-renames=40%', '-l0']
    const listing = String(runGit(folder, ['diff', ...options, 'a', 'b']).stdout)
    return [...listing.matchAll(/R\d+\0a\/([^\0]+)\0b\/([^\0]+)/g)].map((match) => match.slice(1))
  })
}

/** Pairs the files that are gone with those that are new: by their paths, and then by content. */
export function findMoves(sides: Sides): Moves {
  const { base, platform } = sides
  const gone = new Set([...base.keys()].filter((path) => !platform.has(path) && !migrationOf(path)))
  const come = new Set([...platform.keys()].filter((path) => !base.has(path) && !migrationOf(path)))
  const moves: Moves = new Map()
  function pair(from = '', to = ''): void {
    if (!gone.has(from) || !come.delete(to)) return
    gone.delete(from)
    moves.set(from, to)
  }

  const byShortPath = new Map([...gone].map((path) => [withoutPlatformFolders(path), path]))
  for (const path of come) pair(byShortPath.get(withoutPlatformFolders(path)), path)
  for (const [from, to] of askGit(sides, [...gone], [...come])) pair(from, to)
  return moves
}
