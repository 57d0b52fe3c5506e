import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import pg from 'pg'
import { freePort } from '@/scripts/local/ports'
import type { Tasks } from './tasks'

/** bench/run-task.ts as one file, which starts in a fraction of the time. */
export const TASK_RUNNER = '.terrace/bench-task.js'

export type Fleet = {
  env: NodeJS.ProcessEnv & { DATABASE_URL: string; PORT: string }
  sql: <T = unknown>(text: string, values?: unknown[]) => Promise<T[]>
  /** Runs one of bench/tasks in a process of its own. */
  task: <Name extends keyof Tasks>(
    name: Name,
    ...args: Parameters<Tasks[Name]>
  ) => Promise<Awaited<ReturnType<Tasks[Name]>>>
}

export async function runTask<Name extends keyof Tasks>(
  env: NodeJS.ProcessEnv,
  name: Name,
  ...args: Parameters<Tasks[Name]>
): Promise<Awaited<ReturnType<Tasks[Name]>>> {
  const script = [TASK_RUNNER, name, JSON.stringify(args)]
  return JSON.parse((await promisify(execFile)(process.execPath, script, { env })).stdout) as never
}

async function query<T>(url: string, text: string, values?: unknown[]): Promise<T[]> {
  const client = new pg.Client(url)
  await client.connect()
  try {
    return (await client.query(text, values)).rows as T[]
  } finally {
    await client.end()
  }
}

/** Says what takes long and is not measured. The table is on stdout. */
export async function preparing<T>(what: string, work: () => Promise<T>): Promise<T> {
  process.stderr.write(`${what}…`)
  return work().finally(() => process.stderr.write(' done\n'))
}

/** An installation of its own, in a new database. */
export async function createFleet(name: string): Promise<Fleet> {
  const server = process.env.BENCH_OWNER_URL ?? ''
  await query(server, `CREATE DATABASE ${name} TEMPLATE template0`)
  const PORT = String(await freePort())
  const env = {
    ...process.env,
    PORT,
    NODE_ENV: 'production' as const,
    APP_URL: `http://localhost:${PORT}`,
    LOG_LEVEL: 'warn',
    DATABASE_URL: new URL(`/${name}`, server).href,
    AUTH_SECRET: 'a-secret-for-benchmarks-and-nothing-else',
    SMTP_URL: 'smtp://127.0.0.1:1',
    MAIL_FROM: 'bench@example.com',
    WORKER: 'off',
  }
  const fleet: Fleet = {
    env,
    sql: (text, values) => query(env.DATABASE_URL, text, values),
    task: (task, ...args) => runTask(env, task, ...args),
  }
  await fleet.task('prepare')
  return fleet
}

/** Gives every tenant a key and a session named after its slug, and lifts the plan's request rate. */
export async function letIn({ sql }: Fleet): Promise<void> {
  const hash = (text: string): string =>
    `translate(encode(sha256((${text})::bytea), 'base64'), '+/=', '-_')`
  await sql(`
    UPDATE control.tenants SET options = '{"limit_requestsPerMinute": "unlimited"}';
    INSERT INTO control.api_keys (id, tenant_id, name, token_hash, ending, role_id)
    SELECT gen_random_uuid(), t.id, 'Bench', ${hash("'trk_' || slug")}, '', r.id FROM control.tenants t, control.roles r WHERE key = 'owner'
    ON CONFLICT DO NOTHING;
    INSERT INTO control.sign_ins (id, token_hash, account_id, method, tenant_id, host, expires_at)
    SELECT gen_random_uuid(), ${hash('slug')}, account_id, 'password', t.id, slug || '.localhost', now() + interval '1 day'
    FROM control.tenants t JOIN control.members m ON m.tenant_id = t.id WHERE account_id IS NOT NULL
    ON CONFLICT DO NOTHING;
    ANALYZE control.tenants, control.api_keys, control.sign_ins, control.members, control.member_roles`)
}
