import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { Pool } from 'undici'
import type { Fleet } from './fleet'

export type Visited = { id: string; slug: string }

export type Served = {
  pid: number
  /** Throws unless the answer is a 200 that holds `expected`. */
  get: (path: string, expected: string, tenant?: Visited, headers?: object) => Promise<string>
  stop: () => Promise<void>
}

/** A production server: the fleet's or, with `folder`, another Next app. */
export async function serve({ env }: Pick<Fleet, 'env'>, folder?: string): Promise<Served> {
  const args = folder
    ? ['node_modules/next/dist/bin/next', 'start', folder]
    : ['scripts/launch.js', 'start']
  const child = spawn(process.execPath, ['--import', './scripts/lifeline.js', ...args], {
    env,
    stdio: ['ignore', 'ignore', 'inherit'],
  })
  const pool = new Pool(`http://127.0.0.1:${env.PORT}`)

  const get: Served['get'] = async (path, expected, tenant, more) => {
    const credentials = path.startsWith('/api/')
      ? { authorization: `Bearer trk_${tenant?.slug}` }
      : { cookie: `terrace.in-${tenant?.id}=${tenant?.slug}` }
    const headers = {
      ...more,
      host: `${tenant ? `${tenant.slug}.` : ''}localhost:${env.PORT}`,
      ...(tenant && credentials),
    }
    const { statusCode, body } = await pool.request({ method: 'GET', path, headers })
    const text = await body.text()
    if (statusCode !== 200 || !text.includes(expected))
      throw new Error(`${path} answered ${statusCode}: ${text.slice(0, 200)}`)
    return text
  }

  while ((await get(folder ? '/' : '/api/health', '').catch(() => undefined)) === undefined) {
    if (child.exitCode !== null) throw new Error('The server did not start')
    await sleep(200)
  }
  return {
    pid: child.pid ?? 0,
    get,
    async stop() {
      await pool.close()
      child.kill('SIGTERM')
      await once(child, 'exit')
    },
  }
}

export function tenantsOf({ sql }: Fleet): Promise<[Visited, ...Visited[]]> {
  return sql<Visited>('SELECT id, slug FROM control.tenants ORDER BY created_at, slug') as Promise<
    [Visited, ...Visited[]]
  >
}

/** Each call takes the next tenant. */
export function inTurn(
  tenants: Visited[],
  visit: (tenant?: Visited) => Promise<unknown>,
): () => Promise<unknown> {
  let turn = 0
  return () => visit(tenants[turn++ % tenants.length])
}
