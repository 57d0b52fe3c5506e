import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { describe, expect, test, vi } from 'vitest'
import { control } from '@/lib/terrace/foundation/db/control'
import { isolations } from '@/lib/terrace/foundation/db/placement'
import { NO_KEY } from '@/lib/terrace/foundation/db/sql/hide-key'
import { tenantLogin } from '@/lib/terrace/foundation/db/tenant-login'
import { systemCaller } from '@/lib/terrace/kernel/access/caller'
import { withMoveLock } from '@/lib/terrace/management/moves/move'
import { moveTenant } from '@/lib/terrace/management/moves/run-move'
import { setFrozen } from '@/lib/terrace/tenancy/placements/placements'
import { findProgram } from '@/scripts/local/find-program'
import { asSuperuser } from '@/tests/support/database'
import { fresh, valueOf } from '@/tests/support/factories'
import { startTerrace, tenantWithRow } from '@/tests/support/inspect'
import { setUpInstallation } from '@/tests/support/installation'
import { namesIn } from '@/tests/support/rows'
import { relayEnvironment } from './child-process'
import { inspectTenant } from './inspect-tenant'

setUpInstallation()

const RENAME = "UPDATE stored_files SET name = 'edited'"
const quiet = { onWait() {}, onOpen() {} }

/** Opens the tenant, and hands `work` a function that runs statements in one psql. */
function inspect(tenant, work, watcher = {}) {
  const run = (relay, signal) => {
    const psql = (statements, env = {}) =>
      promisify(execFile)('psql', ['-XAt', ...statements.flatMap((text) => ['-c', text])], {
        env: { ...relayEnvironment(relay), ...env },
      }).catch((failure) => failure)
    return work(psql, signal)
  }
  return inspectTenant(systemCaller(tenant), { name: 'psql', run }, { ...quiet, ...watcher })
}

const sleeping = () =>
  asSuperuser(
    "SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND datname = current_database()",
  ).then(({ length }) => length)

const untilSleeping = (count) =>
  vi.waitUntil(async () => (await sleeping()) === count, { timeout: 30_000 })

describe.skipIf(!findProgram('psql'))('with psql', () => {
  test.each(isolations)('a %s tenant reads and writes its own rows only', async (isolation) => {
    const tenant = await tenantWithRow(isolation, 'ours')
    const other = await tenantWithRow(isolation, 'theirs')
    const theirs = `${other.placement.schema}.stored_files`

    await inspect(tenant, async (psql) => {
      expect((await psql(['SELECT name FROM stored_files'])).stdout).toBe('ours\n')
      const { stdout } = await psql([`TABLE ${theirs}`, `UPDATE ${theirs} SET name = 'lost'`])
      expect(stdout).not.toContain('theirs')
      expect((await psql(['TABLE control.tenants'])).stdout).toBe('')
      await psql([RENAME])
    })
    expect(await namesIn(tenant)).toEqual(['edited'])
    expect(await namesIn(other)).toEqual(['theirs'])
  })

  test('neither the data key nor the password reaches psql or the text of a statement', async () => {
    const tenant = await tenantWithRow('schema', 'ours')
    const { password } = await tenantLogin(tenant.placement.shard)

    const { stdout, stderr } = await inspect(tenant, (psql) =>
      psql([
        'TABLE stored_files',
        'COPY (TABLE stored_files) TO STDOUT',
        "SELECT current_setting('app.data_key')::int",
        '\\! env',
        // From a second session, while the first is open.
        '\\! psql -XAtc "SELECT query FROM pg_stat_activity"',
      ]),
    )
    expect(stdout).toContain(NO_KEY)
    expect(stderr).toContain(NO_KEY)
    expect(stdout + stderr).not.toContain(tenant.placement.dataKey())
    expect(stdout + stderr).not.toContain(password)
  })

  test('the relay needs its password, serves one tenant, and closes with the session', async () => {
    const psql = await inspect(await tenantWithRow('pooled', 'ours'), async (psql) => {
      expect((await psql(['SELECT'], { PGPASSWORD: 'guess' })).stderr).toMatch(/password is wrong/)
      expect((await psql(['\\connect other'])).stderr).toMatch(/This session reaches \S+ only/)
      return psql
    })
    expect((await psql(['SELECT'])).stderr).toMatch(/refused/)
  })

  test("the user's PGOPTIONS and time zone apply", async () => {
    const env = { PGOPTIONS: '-c default_transaction_read_only=on', PGTZ: 'Asia/Tokyo' }
    const { stdout, stderr } = await inspect(await tenantWithRow('pooled', 'ours'), (psql) =>
      psql(['SHOW timezone', RENAME], env),
    )
    expect(stdout).toBe('Asia/Tokyo\n')
    expect(stderr).toMatch(/read-only transaction/)
  })

  test('a move waits for the session, and takes its writes along', async () => {
    const tenant = await tenantWithRow('pooled', 'ours')
    let moved
    await inspect(tenant, async (psql) => {
      moved = moveTenant(systemCaller(tenant), { isolation: 'schema' })
      await psql(['SELECT pg_sleep(0.5)', RENAME])
      expect(await control().move.count({ where: { tenantId: tenant.id } })).toBe(0)
    })
    valueOf(await moved)
    expect(await namesIn(await fresh(tenant))).toEqual(['edited'])
  })

  test('a session says that it waits for the move lock, and opens where the tenant is now', async () => {
    const tenant = await tenantWithRow('pooled', 'ours')
    valueOf(await moveTenant(systemCaller(tenant), { isolation: 'schema' }))
    let session
    await withMoveLock(
      tenant.id,
      () =>
        new Promise((onWait) => (session = inspect(tenant, (psql) => psql([RENAME]), { onWait }))),
    )
    await session
    expect(await namesIn(await fresh(tenant))).toEqual(['edited'])
  })

  test('a placement that a move left frozen is refused', async () => {
    const tenant = await tenantWithRow('pooled', 'ours')
    await setFrozen(tenant, true)
    await expect(inspect(tenant, (psql) => psql([RENAME]))).rejects.toThrow(/placement is frozen/)
  })

  test('losing the move lock ends the session, and rolls its transaction back', async () => {
    const tenant = await tenantWithRow('pooled', 'ours')
    const session = inspect(tenant, async (psql) => {
      const running = psql([`${RENAME}; SELECT pg_sleep(50)`])
      await untilSleeping(1)
      await asSuperuser(`
        SELECT pg_terminate_backend(pid) FROM pg_locks
        WHERE (classid::bigint << 32 | objid::bigint) = hashtextextended('move:${tenant.id}', 0)`)
      await running
    })
    await expect(session).rejects.toThrow(/held off moves was lost/)
    await untilSleeping(0)
    expect(await namesIn(tenant)).toEqual(['ours'])
  })

  test('the command passes on arguments, stdin and the exit code, and is audited', async () => {
    const { id, slug } = await tenantWithRow('pooled', 'ours')
    const command = startTerrace(['tenant', 'psql', slug, '--', '-XAt', '-v', 'ON_ERROR_STOP=1'], {
      env: { PGGSSENCMODE: 'require', PGSERVICE: 'unrelated' },
    })
    command.child.stdin.end('SELECT name FROM stored_files; SELECT 1 / 0;')

    expect(await command.exited).toBe(3)
    expect(command.stdout).toBe('ours\n')
    const where = { tenantId: id, action: 'workspace.inspected' }
    expect(await control().auditEvent.findMany({ where })).toMatchObject([
      { details: { tool: 'psql' } },
    ])
  })

  test('Ctrl-C cancels the query, and --json still prints one value', async () => {
    const { slug } = await tenantWithRow('pooled', 'ours')
    const args = ['-XAt', '-c', 'SELECT 1', '-c', 'SELECT pg_sleep(50)']
    const command = startTerrace(['tenant', 'psql', slug, '--json', '--', ...args])
    await untilSleeping(1)
    command.pressCtrlC()

    expect(await command.exited).toBe(1)
    expect(command.stderr).toMatch(/canceling statement due to user request/)
    expect(JSON.parse(command.stdout)).toEqual({ slug, exitCode: 1, output: '1\n' })
  })
})

test('without psql the command says how to install it', async () => {
  const command = startTerrace(['tenant', 'psql', 'acme'], { env: { PATH: '/nowhere' } })
  expect(await command.exited).toBe(1)
  expect(command.stderr).toMatch(/^Error: psql is not on the PATH/)
})
