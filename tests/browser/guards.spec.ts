import { send, spawnServer, startApp } from '../support/app'
import { asSuperuser, createDatabase } from '../support/database'
import {
  arriveAt,
  button,
  cookieFor,
  expect,
  heading,
  link,
  newEmail,
  signIn,
  signOut,
  signUp,
  test,
  visit,
} from './fixtures'

test('an unknown subdomain is a 404 that offers sign-up', async ({ app, page }) => {
  expect((await visit(page, app.at('vacant', '/settings'))).status()).toBe(404)
  await link(page, 'Sign up').click()
  await expect(page.getByLabel('Subdomain')).toHaveValue('vacant')
  for (const slug of ['a.b', '_', 'x'.repeat(63)])
    expect((await send(app.at(slug, '/'))).status).toBe(404)
  expect((await send(app.at('vacant', '/'))).text).toContain(
    `href="${app.root('/sign-up?slug=vacant')}"`,
  )
  expect((await send(app.at('vacant', '/api/health'))).status).toBe(200)
})

test('pages carry security headers, and a nonce of their own', async ({ app }) => {
  const [first, second] = [await send(app.root('/')), await send(app.root('/'))]
  expect(first.headers).toMatchObject({
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'same-origin',
  })
  const policy = first.headers['content-security-policy']
  expect(policy).toMatch(/script-src 'nonce-[^']+' 'strict-dynamic';.*frame-ancestors 'none'/)
  expect(policy).not.toBe(second.headers['content-security-policy'])
})

test('production has no mailbox and no demo account', async ({ app }) => {
  expect((await send(app.root('/dev/mail'))).status).toBe(404)
  expect(await app.sql("SELECT FROM control.accounts WHERE email LIKE 'bakery@%'")).toEqual([])
})

test('cookies are host-only and hidden from scripts, and redirects stay on our hosts', async ({
  app,
  page,
}) => {
  const company = await signUp(page, app)
  for (const { domain, httpOnly } of await page.context().cookies()) {
    expect([domain.startsWith('.'), httpOnly]).toEqual([false, true])
  }
  await visit(page, company.at('/auth/start?next=//elsewhere.test'))
  await arriveAt(page, company.at('/'))
  await signOut(page)
  await visit(page, app.root('/sign-in?next=https://elsewhere.test/'))
  await signIn(page, company.email)
  await arriveAt(page, company.at('/'))
})

test('instances start together and share limits, which a forged address does not escape', async ({
  newPage,
}) => {
  const DATABASE_URL = await createDatabase()
  const apps = await Promise.all([startApp({ DATABASE_URL }), startApp({ DATABASE_URL })])
  try {
    const email = newEmail()
    const pages = [await newPage(), await newPage()]
    for (const [i, page] of pages.entries()) await visit(page, apps[i].root('/sign-in'))
    for (let i = 0; i <= 10; i++) {
      const page = pages[i % 2]
      await page.setExtraHTTPHeaders({
        'X-Forwarded-For': `203.0.113.${i}`,
        'X-Terrace-Request': 'x',
      })
      const answer = page.waitForResponse((response) => response.request().method() === 'POST')
      await signIn(page, email)
      await answer
      await expect(page.locator('[aria-busy=true]')).toHaveCount(0)
      await expect(page.locator('form').getByRole('alert')).toHaveText(
        i < 10 ? /do not match/ : /Too many attempts/,
      )
    }
  } finally {
    await Promise.all(apps.map((app) => app.stop()))
  }
})

test("a tenant's database that is down is a 503, and not a 404", async ({ app, page }) => {
  const company = await signUp(page, app, { plan: 'Enterprise' })
  const [{ database }] = await app.sql(
    'SELECT database FROM control.shards s JOIN control.tenants t ON shard = s.name WHERE slug = $1',
    [company.slug],
  )
  const cookie = await cookieFor(page, company.at())
  const get = () => send(company.at('/settings/audit'), { headers: { cookie } })
  const limit = (count) =>
    asSuperuser(`ALTER DATABASE ${database} CONNECTION LIMIT ${count}`, app.env.DATABASE_URL)

  await limit(0)
  await app.sql(
    'SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = $1 AND usename IS NOT NULL',
    [database],
  )
  expect(await get()).toMatchObject({ status: 503, headers: { 'retry-after': '5' } })
  await limit(-1)
  expect((await get()).status).toBe(200)
})

test('an error page shows the id that is in the log, and can be tried again', async ({
  app,
  page,
}) => {
  const company = await signUp(page, app)
  const [{ schema }] = await app.sql('SELECT schema FROM control.tenants WHERE slug = $1', [
    company.slug,
  ])
  // Not one of `newPage`, since React reports the fault in the console.
  const other = await page
    .context()
    .browser()
    .newPage({ storageState: await page.context().storageState() })
  await app.sql(`ALTER TABLE ${schema}.audit_events RENAME TO gone`)
  expect((await other.goto(company.at('/settings/audit'))).status()).toBe(500)
  const [id] = /\d{4,}/.exec(await other.getByText('quote error').textContent())
  expect(app.server.log).toContain(`"id":"${id}`)

  await app.sql(`ALTER TABLE ${schema}.gone RENAME TO audit_events`)
  await button(other, 'Try again').click()
  await expect(heading(other, 'Audit log')).toBeVisible()
  await other.close()
})

for (const [name, value] of [
  ['AUTH_SECRET', ''],
  ['DATABASE_URL', 'wrong password'],
]) {
  test(`a bad ${name} stops the start, and is named`, async ({ app }) => {
    const wrong = value && app.env[name].replace(/:\w+@/, ':wrong@')
    const server = spawnServer({
      ...app.env,
      PORT: String(Number(app.env.PORT) + 1),
      [name]: wrong,
    })
    expect((await server.exited)[0]).toBe(1)
    expect(server.log).toMatch(new RegExp(`^\\{"level":"fatal".*"msg":"${name} `, 'm'))
  })
}
