import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { chmod, mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { beforeAll, expect } from 'vitest'
import { freePort } from '@/scripts/local/ports'
import { query } from './database'

/** Undefined where it is not installed. Its tests are then reported as skipped. */
export const pgbouncer = [...process.env.PATH.split(delimiter), '/usr/sbin']
  .map((folder) => join(folder, 'pgbouncer'))
  .find(existsSync)

/** In transaction mode, in front of the test server, with few connections so that they are shared. */
export async function startPgBouncer() {
  const server = new URL(process.env.TEST_SUPERUSER_URL)
  const port = await freePort()
  const folder = await mkdtemp(join(tmpdir(), 'pgbouncer-'))
  await chmod(folder, 0o755)
  await writeFile(join(folder, 'users'), `"${server.username}" "${server.password}"`)
  await writeFile(
    join(folder, 'settings.ini'),
    [
      ...['[databases]', `* = host=127.0.0.1 port=${server.port} auth_user=${server.username}`],
      ...['[pgbouncer]', 'listen_addr = 127.0.0.1', `listen_port = ${port}`, 'unix_socket_dir ='],
      ...['pool_mode = transaction', 'default_pool_size = 3', 'auth_type = scram-sha-256'],
      ...[`auth_file = ${join(folder, 'users')}`, `stats_users = ${server.username}`],
    ].join('\n'),
  )
  const asUser = process.getuid() === 0 ? ['-u', 'nobody'] : []
  const child = spawn(pgbouncer, ['-q', ...asUser, join(folder, 'settings.ini')], {
    stdio: 'inherit',
  })

  const statistics = () =>
    query(Object.assign(new URL('/pgbouncer', server), { port }), 'SHOW STATS')
  while (!(await statistics().catch(() => undefined))) {
    if (child.exitCode !== null) throw new Error('PgBouncer did not start')
    await sleep(50)
  }
  return {
    address: `127.0.0.1:${port}`,
    transactions: async () =>
      (await statistics()).reduce((sum, row) => sum + Number(row.total_xact_count), 0),
    async close() {
      child.kill('SIGQUIT')
      await once(child, 'exit')
      await rm(folder, { recursive: true })
    },
  }
}

/** Sends a suite's work through it, and checks afterwards that it did go that way. */
export function usePgBouncer({ leastTransactions }) {
  beforeAll(async () => {
    const pooler = await startPgBouncer()
    process.env.DATABASE_POOLER = pooler.address
    return async () => {
      const count = await pooler.transactions().finally(pooler.close)
      expect(count).toBeGreaterThan(leastTransactions)
    }
  })
}
