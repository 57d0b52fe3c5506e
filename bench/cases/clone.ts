import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs'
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

/** For root it is outside the clone. */
export function removeDatabase(folder: string): void {
  const secrets = join(folder, '.terrace/secrets.json')
  if (!existsSync(secrets)) return
  const { checkout } = JSON.parse(readFileSync(secrets, 'utf8')) as { checkout: string }
  rmSync(join(OUTSIDE, checkout), { recursive: true, force: true })
}

/** Removes everything that running has left in a clone. */
export async function resetClone(folder: string): Promise<void> {
  removeDatabase(folder)
  await exec('git', ['clean', '-xdf', '--exclude=/node_modules'], { cwd: folder })
  rmSync(tempOf(folder), { recursive: true, force: true })
  mkdirSync(tempOf(folder))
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
