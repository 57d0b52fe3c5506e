import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { type Content, type Project, toContent } from '@/cli/new/project'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'

type Run = { status: number | null; stdout: Buffer; stderr: Buffer }

/** No platform file or source file is this large, and an app's videos need not be read. */
const LARGEST_FILE = 5_000_000

export function runGit(cwd: string, args: string[], input?: string): Run {
  const run = spawnSync('git', args, { cwd, input, maxBuffer: Infinity })
  if (run.error) throw new SetupError(`Git could not be run: ${run.error.message}`)
  return run
}

/** What it prints, as bytes. */
function readGit(cwd: string, args: string[], input?: string): Buffer {
  const { status, stdout, stderr } = runGit(cwd, args, input)
  if (status !== 0) throw new SetupError(`git ${args[0]} failed: ${String(stderr).trim()}`)
  return stdout
}

export const git = (cwd: string, args: string[]): string => String(readGit(cwd, args))

/** The name that Git has for this content, so that any repository can be asked for it. */
export function hashOf(content: Content): string {
  const header = `blob ${Buffer.byteLength(content)}\0`
  return createHash('sha1').update(header).update(content).digest('hex')
}

/** Those that the repository has, by their hashes. */
export function readBlobs(repository: string, hashes: string[]): Map<string, Content> {
  const output = readGit(repository, ['cat-file', '--batch'], hashes.join('\n'))
  const blobs = new Map<string, Content>()
  let at = 0
  for (const hash of hashes) {
    const start = output.indexOf('\n', at) + 1
    const size = /(?<= blob )\d+/.exec(output.toString('utf8', at, start))?.[0]
    if (size) blobs.set(hash, toContent(output.subarray(start, start + Number(size))))
    at = size ? start + Number(size) + 1 : start
  }
  return blobs
}

/** The ordinary files that a commit has in this folder, which may be below the repository's top. */
export function readCommit(folder: string, commit: string): Project {
  const listing = git(folder, ['ls-tree', '-r', '-l', '-z', commit])
  const entries = [...listing.matchAll(/(?:^|\0)100(\d+) blob (\w+) +(\d+)\t([^\0]+)/g)]
    .filter(([, , , size]) => Number(size) <= LARGEST_FILE)
    .map(([, mode, hash = '', , path = '']) => ({ path, hash, isExecutable: mode === '755' }))
  const blobs = readBlobs(
    folder,
    entries.map(({ hash }) => hash),
  )
  return new Map(
    entries.map(({ path, hash, isExecutable }) => [
      path,
      { content: blobs.get(hash) ?? '', isExecutable },
    ]),
  )
}

export function inTemporaryFolder<T>(work: (folder: string) => T): T {
  const folder = fs.mkdtempSync(join(tmpdir(), 'terrace-upgrade-'))
  try {
    return work(folder)
  } finally {
    fs.rmSync(folder, { recursive: true, force: true })
  }
}
