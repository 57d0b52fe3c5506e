// The base of the three-way merge: the platform's files as the app last got them.
import type { Content, Project } from '@/cli/new/project'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { firstReleaseApps } from './first-release/apps'
import { hashOf, readBlobs } from './git'
import { closestCommit, withHistory } from './history'
import type { AppRecord } from './record'

/** It has no content if no history has kept it. */
export type Original = { hash: string; content?: Content }

export type Base = Map<string, Original>

export const toOriginal = (content: Content): Original => ({ hash: hashOf(content), content })

export function baseFromRecord({ files, originals }: AppRecord, folder: string): Base {
  const hashes = Object.values(files)
  const inApp = readBlobs(folder, hashes)
  const missing = hashes.filter((hash) => !inApp.has(hash))
  const inRelease = withHistory((history) => (history ? readBlobs(history, missing) : undefined))
  return new Map(
    Object.entries(files).map(([path, hash]) => [
      path,
      { hash, content: originals[path] ?? inApp.get(hash) ?? inRelease?.get(hash) },
    ]),
  )
}

/** For a clone, a copy, or an app from the first release: the files that it is most like. */
export function guessOrigin(app: Project, folder: string): Project {
  const closest = withHistory((history) =>
    history ? closestCommit(history, app, folder) : undefined,
  )
  const likeness = (files: Project): number =>
    [...files].filter(([path, { content }]) => app.get(path)?.content === content).length
  const origin = [...firstReleaseApps(), ...(closest ? [closest] : [])].reduce((best, files) =>
    likeness(files) > likeness(best) ? files : best,
  )

  const present = [...origin.keys()].filter((path) => app.has(path))
  if (present.length > origin.size / 2) return origin
  throw new SetupError(
    app.has('prisma/control/schema.prisma')
      ? `The release that ${folder} began from is unknown. Run upgrade from a newer clone of Terrace that has its whole history.`
      : `${folder} is not a Terrace app.`,
  )
}

export function baseFromOrigin(origin: Project): Base {
  return new Map([...origin].map(([path, { content }]) => [path, toOriginal(content)]))
}
