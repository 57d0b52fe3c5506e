import fs from 'node:fs'
import { join } from 'node:path'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { inTemporaryFolder, runGit } from './git'

/** One file as the adopter has it, as the app last got it, and as this release has it. */
export type Versions<T = string> = { app: T; base: T; release: T }

export type Merged = { text: string; hasConflict: boolean }

export function mergeText({ app, base, release }: Versions): Merged {
  return inTemporaryFolder((folder) => {
    // Git puts these names on its markers.
    const files = { yours: app, base, terrace: release }
    for (const [name, text] of Object.entries(files)) fs.writeFileSync(join(folder, name), text)
    const { status, stdout, stderr } = runGit(folder, ['merge-file', '-p', ...Object.keys(files)])
    // Up to 127 it counts conflicts.
    if (status === null || status > 127)
      throw new SetupError(`git merge-file failed: ${String(stderr).trim()}`)
    return { text: String(stdout), hasConflict: status > 0 }
  })
}
