// What `new` and `upgrade` leave in an app, so that the next upgrade can tell edits from old code.
import { isDeepStrictEqual } from 'node:util'
import { z } from 'zod'
import { toJsonText } from '@/cli/new/edits'
import { platformOf } from '@/cli/new/ownership'
import type { Project } from '@/cli/new/project'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { hashOf } from './git'
import type { Release } from './history'

export const RECORD = 'terrace.lock'

const recordSchema = z.object({
  release: z.object({ commit: z.hex(), date: z.iso.datetime({ offset: true }) }).optional(),
  /** The hash of each platform file, as the release gave it. */
  files: z.record(z.string(), z.string().regex(/^[0-9a-f]{40}$/)),
  /** The texts of those that the app has in another form, which its history may therefore lack. */
  originals: z.record(z.string(), z.string()),
})

export type AppRecord = z.infer<typeof recordSchema>

/** `new` changes these, so the release's history lacks them. So may the app's first commit. */
const ALWAYS_KEPT = [
  ...['package.json', '.gitignore', 'knip.json', 'middleware.ts', 'next.config.js'],
  ...['cli/main.ts', 'scripts/launch.js'],
]

function hashesOf(project: Project): AppRecord['files'] {
  const files = platformOf(project)
  const paths = [...files.keys(), 'package-lock.json'].sort()
  const hashAt = (path: string): string =>
    hashOf((files.get(path) ?? project.get(path))?.content ?? '')
  return Object.fromEntries(paths.map((path) => [path, hashAt(path)]))
}

export const isRecordOf = ({ files }: AppRecord, project: Project): boolean =>
  isDeepStrictEqual(files, hashesOf(project))

export function addRecord(app: Project, project: Project, release?: Release): void {
  const originals: AppRecord['originals'] = {}
  for (const [path, { content }] of [...platformOf(project)].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const isEdited = app.has(path) && app.get(path)?.content !== content
    if (typeof content === 'string' && (isEdited || ALWAYS_KEPT.includes(path)))
      originals[path] = content
  }
  const about = 'Written by Terrace for its next upgrade. See docs/upgrade.md.'
  app.set(RECORD, { content: toJsonText({ about, release, files: hashesOf(project), originals }) })
}

export function readRecord(app: Project): AppRecord | undefined {
  const file = app.get(RECORD)
  try {
    return file && recordSchema.parse(JSON.parse(String(file.content)))
  } catch (cause) {
    throw new SetupError(`${RECORD} is damaged. Restore it from the app's history.`, { cause })
  }
}
