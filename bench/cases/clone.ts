import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdir, readFile, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { OUTSIDE } from '@/scripts/local/postgres-home'

export type DevServer = {
  /** The demo's password, once it is printed. */
  password: Promise<string>
  stop: () => Promise<unknown>
}

const exec = promisify(execFile)

/** Of the clone's own, because tsx and Node keep their caches in the temporary folder. */
const tempOf = (folder: string): string => join(folder, 'node_modules/.cache')

/** Clones a commit of this repository, and installs what its lock file names. */
export async function installClone(commit: string, folder: string): Promise<void> {
  await exec('git', ['clone', '--quiet', '--no-checkout', '.', folder])
  await exec('git', ['checkout', '--quiet', commit], { cwd: folder })
  await exec('npm', ['ci', '--include=dev', '--no-audit'], { cwd: folder })
}

/** Removes everything that running has left in a clone, and its database. */
export async function resetClone(folder: string): Promise<void> {
  const secrets = await readFile(join(folder, '.terrace/secrets.json'), 'utf8').catch(() => '{}')
  const { checkout } = JSON.parse(secrets) as { checkout?: string }
  if (checkout) await rm(join(OUTSIDE, checkout), { recursive: true, force: true })
  await exec('git', ['clean', '-xdf', '--exclude=/node_modules'], { cwd: folder })
  await rm(tempOf(folder), { recursive: true, force: true })
  await mkdir(tempOf(folder), { recursive: true })
}

export function startDev(folder: string, port: number): DevServer {
  const child = spawn('npm', ['run', 'dev'], {
    cwd: folder,
    env: { ...process.env, PORT: String(port), TMPDIR: tempOf(folder) },
    stdio: ['ignore', 'pipe', 'pipe'],
  })
  // Not before every process that shares its output has ended.
  const closed = once(child, 'close')
  let output = ''
  const password = new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text: string) => {
        output += text
        const [, printed] = /Password: (\S+)\n/.exec(output) ?? []
        if (printed) resolve(printed)
      })
    child.on('close', () => reject(new Error(`npm run dev ended early:\n${output}`)))
  })
  return {
    password,
    stop() {
      child.kill('SIGTERM')
      return closed
    },
  }
}
