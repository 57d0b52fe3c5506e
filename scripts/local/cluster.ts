import { existsSync } from 'node:fs'
import { chmod, readFile, rename, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { isPortFree } from './ports'
import { postgresHome, type PostgresHome } from './postgres-home'

export type ClusterOptions = {
  /**
   * For tests and benchmarks: starts from nothing, gives up durability for speed, and runs on the
   * PostgreSQL in TEST_POSTGRES_BIN if that is set.
   */
  disposable?: boolean
  /** Further settings, each as `name=value`. */
  settings?: string[]
}

/** The files of one local PostgreSQL server. */
export type Cluster = {
  runningPort: () => Promise<number | undefined>
  start: (port: number) => Promise<number>
  stop: () => Promise<void>
  crash: () => Promise<unknown>
}

export async function openCluster(
  name: string,
  password: string,
  { disposable = false, settings = [] }: ClusterOptions,
): Promise<Cluster> {
  const home = await postgresHome(disposable ? process.env.TEST_POSTGRES_BIN : undefined)
  const data = join(home.folder, name)
  const pidFile = join(data, 'postmaster.pid')
  const logFile = join(data, 'server.log')

  async function runningPort(): Promise<number | undefined> {
    const lines = (await readFile(pidFile, 'utf8').catch(() => '')).split('\n')
    const port = Number(lines[3])
    if (!port) return undefined
    const age = Date.now() / 1000 - Number(lines[2])
    if (age < 5 || !(await isPortFree(port))) return isAlive(Number(lines[0])) ? port : undefined
    // Left by a killed server, whose process id may since have gone to another program.
    await rm(pidFile, { force: true })
    return undefined
  }

  async function start(port: number): Promise<number> {
    const version = Number(await readFile(join(data, 'PG_VERSION'), 'utf8'))
    const known = settings.filter((setting) => version >= 16 || !setting.startsWith('scram_'))
    const options = [
      `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=`,
      '-c max_connections=200',
      disposable ? '-c fsync=off' : '',
      ...known.map((setting) => `-c ${setting}`),
    ]
    try {
      await home.run('pg_ctl', ['start', '-w', '-D', data, '-l', logFile, '-o', options.join(' ')])
    } catch (cause) {
      throw new Error(`PostgreSQL did not start. Its log is ${logFile}`, { cause })
    }
    return port
  }

  async function stop(): Promise<void> {
    const mode = disposable ? 'immediate' : 'fast'
    if (await runningPort()) await home.run('pg_ctl', ['stop', '-w', '-m', mode, '-D', data])
    if (disposable) await rm(data, { recursive: true, force: true })
  }

  if (disposable) await stop()
  if (!existsSync(data)) await initialise(home, data, password)
  const crash = (): Promise<unknown> =>
    home.run('pg_ctl', ['stop', '-w', '-m', 'immediate', '-D', data])
  return { runningPort, start, stop, crash }
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch {
    return false
  }
}

/** Builds the cluster beside its place and then moves it, so a killed run leaves no half of one. */
async function initialise(home: PostgresHome, data: string, password: string): Promise<void> {
  const draft = `${data}.${process.pid}`
  const passwordFile = `${draft}.password`
  try {
    await writeFile(passwordFile, password)
    await chmod(passwordFile, 0o644) // For the server's user. The folder keeps others out.
    await home.run('initdb', [
      ...['-D', draft, '-U', 'postgres', '--pwfile', passwordFile, '--auth=scram-sha-256'],
      ...['--encoding=UTF8', '--locale=C', '--locale-provider=icu', '--icu-locale=en', '--no-sync'],
    ])
    await rename(draft, data)
  } catch (error) {
    if (!existsSync(data)) throw error
  } finally {
    await rm(passwordFile, { force: true })
    await rm(draft, { recursive: true, force: true })
  }
}
