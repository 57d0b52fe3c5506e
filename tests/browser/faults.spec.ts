import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from '@playwright/test'
import pg from 'pg'
import { hashToken, newToken } from '@/lib/terrace/foundation/core/tokens'
import { openEmbeddedServer } from '@/scripts/local/embedded-server'
import { send, startApp } from '@/tests/support/app'
import { unique } from '@/tests/support/database'
import { startHttp } from '@/tests/support/http'
import { startSmtp } from '@/tests/support/smtp'
import { startProxy } from '@/tests/support/tcp-proxy'
import { newEmail } from './fixtures'

// Two instances on a PostgreSQL server of their own, under writes that never pause.

test.describe.configure({ mode: 'serial' })

let server, proxies, traces, first, second, key

const call = (app, method, path, body?, token = key) =>
  send(app.at('acme', path), {
    method,
    body: body && JSON.stringify(body),
    headers: { authorization: `Bearer ${token}` },
  })
const api = (app, method, path, ...rest) => call(app, method, `/api/v1${path}`, ...rest)

/** Requests that add a named row, and the table that holds it. */
const writes = {
  // sample:start
  customers: {
    table: async () =>
      `${(await first.sql('SELECT schema FROM control.tenants'))[0].schema}.customers`,
    send: (app, name) => api(app, 'POST', '/customers', { name }),
  },
  // sample:end
  groups: {
    table: () => 'control.groups',
    send: (app, displayName) => call(app, 'POST', '/scim/v2/Groups', { displayName }),
  },
}

/** Writes to each instance in turn. `check` waits for more of them, and then finds each one once. */
function keepWriting(apps) {
  const kinds = Object.values(writes).map((write) => ({ ...write, acknowledged: [] }))
  const faults = []
  let isRunning = true
  const loops = [0, 1, 2].map(async (lane) => {
    const { send, acknowledged } = kinds[lane % kinds.length]
    for (let turn = lane; isRunning; turn++) {
      const name = unique('write')
      const app = apps()[turn % 2]
      const reply = await send(app, name).catch(() => undefined)
      if (reply?.status === 201) acknowledged.push(name)
      else if (reply && reply.status !== 503)
        faults.push(app.server.log.match(/"level":"error".{0,600}/g)?.at(-1) ?? reply.text)
      await sleep(20)
    }
  })
  const goesOn = () =>
    Promise.all(
      kinds.map(({ acknowledged }) =>
        expect.poll(() => acknowledged.length).toBeGreaterThan(acknowledged.length + 10),
      ),
    )
  return {
    goesOn,
    async check() {
      await goesOn()
      isRunning = false
      await Promise.all(loops)
      for (const { table, acknowledged } of kinds) {
        const stored = await first.sql(`SELECT name FROM ${await table()} WHERE name = ANY ($1)`, [
          acknowledged,
        ])
        expect([stored.map(({ name }) => name).sort(), faults]).toEqual([acknowledged.sort(), []])
      }
    },
  }
}

test.beforeAll(async () => {
  server = await openEmbeddedServer('test-faults', { disposable: true })
  const mail = await startSmtp()
  traces = await startHttp()
  proxies = { mail, smtp: await startProxy(mail.url) }
  const env = {
    DATABASE_URL: server.ownerUrl,
    SMTP_URL: proxies.smtp.url,
    OTEL_EXPORTER_OTLP_ENDPOINT: traces.url,
    OTEL_BSP_SCHEDULE_DELAY: '500',
  }
  ;[first, second] = await Promise.all([startApp(env), startApp(env)])
  await first.cli(
    'tenant',
    'create',
    'acme',
    '--name',
    'Acme',
    '--owner',
    newEmail(),
    '--plan',
    'enterprise',
    '--isolation',
    'schema',
  )
  key = (await first.cli('key', 'create', 'acme', '--role', 'owner')).json.key
})

test.afterAll(async () => {
  await Promise.all([first.stop(), second.stop(), proxies.mail.close()])
  for (const each of [proxies.smtp, traces]) each.close()
  await server.release()
})

test('PostgreSQL crashes and comes back', async () => {
  const load = keepWriting(() => [first, second])
  await load.goesOn()
  await server.restart(async () => {
    expect((await send(first.root('/api/health'))).status).toBe(503)
    expect((await send(first.root('/api/health/live'))).status).toBe(200)
  })
  await load.check()
})

test('a member and a key that are revoked while the listeners are cut off are let in nowhere', async () => {
  const load = keepWriting(() => [first, second])
  const { key: doomed } = (await first.cli('key', 'create', 'acme', '--role', 'viewer')).json
  const token = newToken()
  const [member] = await first.sql(
    `WITH account AS (
       INSERT INTO control.accounts (id, email, name) VALUES (gen_random_uuid(), $1, 'Leaver') RETURNING *),
     member AS (
       INSERT INTO control.members (id, tenant_id, account_id, email, name)
       SELECT gen_random_uuid(), t.id, a.id, a.email, a.name FROM account a, control.tenants t RETURNING *),
     role AS (
       INSERT INTO control.member_roles (tenant_id, member_id, role_id)
       SELECT m.tenant_id, m.id, r.id FROM member m, control.roles r WHERE key = 'viewer'),
     sign_in AS (
       INSERT INTO control.sign_ins (id, token_hash, account_id, method, tenant_id, host, expires_at)
       SELECT gen_random_uuid(), $2, account_id, 'password', tenant_id, 'acme.localhost', now() + interval '1 day' FROM member)
     SELECT id, tenant_id FROM member`,
    [newEmail(), hashToken(token)],
  )
  const headers = { cookie: `terrace.in-${member.tenant_id}=${token}` }
  const statuses = async () => {
    const replies = [first, second].flatMap((app) => [
      api(app, 'GET', '/tenant', undefined, doomed),
      send(app.at('acme', '/settings/members'), { headers }),
    ])
    return (await Promise.all(replies)).map(({ status }) => status)
  }
  const listeners = "FROM pg_stat_activity WHERE application_name = 'terrace-listener'"
  await expect.poll(async () => (await first.sql(`SELECT ${listeners}`)).length).toBe(2)
  expect(await statuses()).toEqual([200, 200, 200, 200])

  await first.sql(`SELECT pg_terminate_backend(pid, 5000) ${listeners}`)
  await first.sql('UPDATE control.api_keys SET revoked_at = now() WHERE token_hash = $1', [
    hashToken(doomed),
  ])
  await first.sql('DELETE FROM control.members WHERE id = $1', [member.id])
  expect(await statuses()).toEqual([401, 307, 401, 307])
  await expect.poll(async () => (await first.sql(`SELECT ${listeners}`)).length).toBe(2)
  expect(await statuses()).toEqual([401, 307, 401, 307])
  await load.check()
})

test('mail that a killed instance was sending goes out once SMTP is back', async () => {
  const emails = Array.from({ length: 12 }, newEmail)
  const load = keepWriting(() => [first, second])
  proxies.smtp.set('silent')
  for (const email of emails)
    expect((await api(first, 'POST', '/invitations', { email, role: 'viewer' })).status).toBe(201)
  const senders =
    "SELECT DISTINCT locked_by FROM graphile_worker.jobs WHERE task_identifier = 'mail.invitation' AND locked_by IS NOT NULL"
  await expect.poll(async () => (await first.sql(senders)).length).toBe(2)

  second.server.child.kill('SIGKILL')
  await second.stop()
  proxies.smtp.set('open')
  // Spares the test the wait until its silence counts as death, and the pause before a retry.
  await expect.poll(async () => (await first.sql(senders)).length).toBe(1)
  await first.sql(
    "UPDATE graphile_worker._private_jobs SET locked_at = locked_at - interval '1 minute', run_at = now()",
  )
  for (const email of emails) await proxies.mail.next(email)
  expect(proxies.mail.unread.filter(({ recipients }) => emails.includes(recipients[0]))).toEqual([])

  second = await startApp({ DATABASE_URL: server.ownerUrl, SMTP_URL: proxies.smtp.url })
  await load.check()
})

test('on SIGTERM a request under way is answered', async () => {
  const [write] = Object.values(writes)
  const blocker = new pg.Client(server.ownerUrl)
  await blocker.connect()
  await blocker.query(`BEGIN; LOCK ${await write.table()}`)
  const reply = write.send(second, 'Last')
  await expect
    .poll(async () => (await first.sql('SELECT FROM pg_locks WHERE NOT granted')).length)
    .toBe(1)

  second.server.child.kill('SIGTERM')
  await expect
    .poll(() => send(second.root('/api/health')).catch(({ code }) => code))
    .toBe('ECONNREFUSED')
  await blocker.end()
  expect([(await reply).status, (await second.server.exited)[0]]).toEqual([201, 0])
})

test('logs and traces name the request and the tenant, and hold no secret', async () => {
  await first.sql('ALTER TABLE control.invitations ADD CHECK (false) NOT VALID')
  const failed = await api(first, 'POST', '/invitations', { email: newEmail(), role: 'viewer' })
  const requestId = failed.headers['x-request-id']
  const lineOf = () => first.server.log.split('\n').find((line) => line.includes(requestId))
  await expect.poll(lineOf).toContain('"tenant":"acme"')

  const token = newToken()
  const { headers } = await send(first.root(`/invite/${token}?also=${token}`))
  const spans = () => traces.requests.map(({ body }) => body).join()
  await expect.poll(spans).toContain(headers['x-request-id'])
  expect(spans()).toContain('{"key":"tenant.slug","value":{"stringValue":"acme"}}')
  for (const secret of [token, key, new URL(server.ownerUrl).password])
    expect((spans() + first.server.log).includes(secret)).toBe(false)
})
