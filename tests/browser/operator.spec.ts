import { randomUUID } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import { withConnection } from '@/lib/terrace/foundation/db/owner'
import { send } from '@/tests/support/app'
import { unique } from '@/tests/support/database'
import { totp } from '@/tests/support/totp'
import {
  addAuditRow,
  arriveAt,
  button,
  cookieFor,
  enrol,
  expect,
  fill,
  heading,
  hydrated,
  link,
  newEmail,
  openSettings,
  PASSWORD,
  signIn,
  signUp,
  test,
  uploadLogo,
  visit,
} from './fixtures'
import { inspect } from './inspect'
import { addCustomer, addInvoice } from './sample/steps' // sample

async function openConsole(app, page) {
  const email = newEmail()
  await app.cli('operator', 'add', email)
  await visit(page, (await app.mail.next(email)).link)
  await fill(page, { 'Your name': 'Test Operator', Password: PASSWORD })
  await button(page, 'Set up account').click()
  await heading(page, 'A second factor is required here').waitFor()
  await hydrated(page)
  const secret = await enrol(page)
  await arriveAt(page, app.root('/operator'))
  return { email, secret }
}

async function submit(page, opener, values, submit) {
  await button(page, opener).click()
  const dialog = page.getByRole('dialog')
  await fill(dialog, values)
  await button(dialog, submit).click()
  await expect(dialog).toBeHidden()
}

test('an operator adds a shard, and moves, supports, pauses, deletes and restores a tenant', async ({
  app,
  page,
  newPage,
}) => {
  test.slow()
  const owner = await newPage()
  const company = await signUp(owner, app, { name: 'Example Fleet' })
  await addAuditRow(app, company.slug, 'Kept Ltd')
  expect((await owner.goto(app.root('/operator/tenants'))).status()).toBe(404)
  await openConsole(app, page)

  await visit(owner, app.root('/account'))
  const [data] = await Promise.all([
    owner.waitForEvent('download'),
    link(owner, 'Download your data').click(),
  ])
  expect(JSON.parse(readFileSync(await data.path(), 'utf8'))).toMatchObject({
    profile: { email: company.email },
    memberships: [{ workspace: { slug: company.slug }, roles: ['Owner'] }],
  })

  await visit(page, app.root(`/operator/accounts?query=${company.email}`))
  await submit(page, 'Suspend', { Reason: 'Ticket 6' }, 'Suspend account')
  await expect(page.getByRole('row', { name: company.email })).toContainText(/Suspended.*Ticket 6/)
  await inspect(page, 'operator-suspended')
  await visit(owner, company.at('/'))
  await signIn(owner, company.email)
  await expect(owner.getByText('This account is suspended.')).toBeVisible()
  await submit(page, 'Unsuspend', {}, 'Lift suspension')
  await signIn(owner, company.email)
  await arriveAt(owner, company.at('/'))

  await link(page, 'Shards').click()
  await submit(
    page,
    'Add shard',
    { Name: 'second', Database: unique('second'), Region: 'eu' },
    'Add shard',
  )
  await expect(heading(page, 'second')).toBeVisible()

  await link(page, 'Tenants').click()
  await page.getByRole('searchbox').fill(company.email)
  await expect(page).toHaveURL(/query=/) // The search would cancel an earlier click.
  await expect(page.getByRole('row')).toHaveCount(2)
  await link(page, 'Example Fleet').click()
  await expect(page.getByRole('row', { name: company.email })).toContainText('Owner')
  await expect(page.getByRole('row', { name: /Created the workspace/ })).toBeVisible()
  const storage = page.getByLabel('File storage')
  await expect(storage).toHaveAttribute('placeholder', '10 GB')
  await storage.fill('1,5tb')
  await button(page, 'Save').click()
  await expect(page.getByRole('status')).toContainText('Saved.')
  await expect(storage).toHaveValue('1.5 TB')
  await expect(page.getByText('0 kB / 1.5 TB')).toBeVisible()
  await button(page, 'Move').click()
  await page.getByLabel('Shard').selectOption('second')
  await inspect(page, 'operator-move')
  await button(page, 'Start move').click()
  await expect(page.getByRole('definition').filter({ hasText: 'second' })).toBeVisible()
  await inspect(page, 'operator-tenant')
  const [archive] = await Promise.all([page.waitForEvent('download'), link(page, 'Export').click()])

  await submit(page, 'Support access', { Reason: 'Ticket 7' }, 'Enter workspace')
  await arriveAt(page, company.at('/'))
  await openSettings(page, 'Audit log')
  await expect(page.getByText('Kept Ltd')).toBeVisible()
  await expect(page.getByText(/Read-only support access.*Ticket 7/)).toBeVisible()
  await expect(link(page, 'Appearance')).toBeHidden()
  await inspect(page, 'support')
  await button(page, 'End access').click()
  await arriveAt(page, app.root(`/operator/tenants/${company.slug}`))
  await visit(owner, company.at('/settings/audit'))
  await expect(owner.getByText('read-only support access for 60 minutes: Ticket 7')).toBeVisible()

  await submit(
    page,
    'Pause',
    { 'Message to visitors': 'Back after lunch.', 'Expected minutes': '30' },
    'Pause tenant',
  )
  await link(owner, 'Members').click()
  await expect(owner.getByText(/Back after lunch\. We expect/)).toBeVisible()
  await inspect(owner, 'paused')

  await page.context().clearCookies({ domain: new URL(company.at('/')).hostname })
  await submit(page, 'Support access', { Reason: 'Ticket 8' }, 'Enter workspace')
  await arriveAt(page, company.at('/'))
  await openSettings(page, 'Audit log')
  await expect(page.getByText('read-only support access for 60 minutes: Ticket 8')).toBeVisible()
  await expect(page.getByText(/is paused\. Nobody else can see/)).toBeVisible()
  await inspect(page, 'support-paused')
  const [asOperator, asOwner] = await Promise.all(
    [page, owner].map(async (each) => ({ cookie: await cookieFor(each, company.at('/')) })),
  )
  const closed = { status: 503, headers: { 'retry-after': expect.stringMatching(/^1\d{3}$/) } }
  for (const path of ['/', '/settings/members/export']) {
    expect(await send(company.at(path), { headers: asOperator })).toMatchObject({
      status: 200,
      headers: { 'cache-control': expect.stringContaining('no-store') },
    })
    for (const headers of [{}, asOwner])
      expect(await send(company.at(path), { headers })).toMatchObject(closed)
  }
  const others = ['/api/v1/tenant', '/scim/v2/Users']
  others.push('/invoice/token') // sample
  for (const path of others)
    expect(await send(company.at(path), { headers: asOperator }), path).toMatchObject(closed)
  await button(page, 'End access').click()
  await arriveAt(page, app.root(`/operator/tenants/${company.slug}`))
  expect(await send(company.at('/'), { headers: asOperator })).toMatchObject(closed)
  await button(page, 'Resume').click()
  await button(page, 'Pause').waitFor()

  const confirm = `Type ${company.slug} to confirm`
  await button(page, 'Delete').click()
  await fill(page, { [confirm]: 'other' })
  await button(page, 'Delete tenant').click()
  await expect(page.getByText('Type the subdomain of this workspace.')).toBeVisible()
  await fill(page, { [confirm]: company.slug })
  await button(page, 'Delete tenant').click()
  await expect(page.getByRole('status')).toContainText('The tenant is deleted')
  expect((await send(company.at('/'))).status).toBe(410)
  await submit(page, 'Purge now', { [confirm]: company.slug }, 'Purge for good')
  await expect(page.getByRole('status')).toContainText('The tenant is purged.')
  expect((await send(company.at('/'))).status).toBe(404)

  await button(page, 'Restore').click()
  await page.getByLabel('Archive', { exact: true }).setInputFiles(await archive.path())
  await button(page, 'Restore archive').click()
  await expect(heading(page, 'Example Fleet')).toBeVisible()
  await visit(owner, company.at('/settings/audit'))
  await expect(owner.getByText('Kept Ltd')).toBeVisible()

  // Over the tenant, in three parts, of which one is lost on its way.
  const buffer = Buffer.concat([
    gunzipSync(readFileSync(await archive.path())),
    Buffer.alloc(2.2e6, '\n'),
  ])
  await page.route('**/operator/restores/*/1', (route) => route.abort(), { times: 1 })
  await button(page, 'Restore').click()
  const file = { name: 'fleet.jsonl', mimeType: 'text/plain', buffer }
  await page.getByLabel('Archive', { exact: true }).setInputFiles(file)
  await button(page, 'Restore archive').click()
  await expect(page.getByText(`would replace Example Fleet. Type ${company.slug}`)).toBeVisible()
  await fill(page, { 'Subdomain of the tenant to replace': company.slug })
  await button(page, 'Restore archive').click()
  await expect(page.getByRole('dialog')).toContainText('1 MB of 2.1 MB')
  await expect(page.getByText('The archive is restored.')).toHaveCount(2)
  await inspect(page, 'operator-restores')

  const part = app.root(`/operator/restores/${randomUUID()}/0`)
  const put = async ({ request }, origin) =>
    (await request.put(part, { data: 'x', headers: { origin } })).status()
  expect(await put(page, company.at(''))).toBe(403)
  expect(await put(owner, app.root())).toBe(404)

  await app.cli('shard', 'set', 'main', '--region', 'us')
  await visit(owner, app.root('/sign-up'))
  await expect(owner.getByLabel('Region').getByRole('option')).toHaveText(['us', 'eu'])

  await visit(page, app.root('/operator/shards'))
  const card = page.locator('section', { has: heading(page, 'second') })
  const drain = async () => {
    await page.getByLabel('Move to').selectOption('main')
    await button(page, 'Drain shard').click()
  }
  await button(card, 'Drain').click()
  await button(page, 'Drain shard').click()
  await expect(
    page.getByText(/no other shard in the region eu has room for 1 tenant/),
  ).toBeVisible()
  const [{ database, schema }] = await app.sql(
    "SELECT database, schema FROM control.tenants, control.shards s WHERE shard = s.name AND s.name = 'second'",
  )
  await withConnection(new URL(database, app.env.DATABASE_URL), async (sql) => {
    await sql.query(`BEGIN; LOCK ${schema}.stored_files`) // Holds the move up.
    await drain()
    await expect(card.getByText('0 of 1 tenant moved')).toBeVisible()
    await button(card, 'Cancel move of Example Fleet').waitFor()
    await inspect(page, 'operator-draining')
    await button(card, 'Cancel move of Example Fleet').click()
    await expect(card.getByText(/Example Fleet: Cancelled/)).toBeVisible()
    await button(card, 'Stop drain').click()
    await expect(card.getByText(/closed to new tenants, and still has 1 tenant/)).toBeVisible()
  })
  await expect(card.getByText('Cancelled, and nothing was changed.')).toBeVisible()
  await button(card, 'Drain').click()
  await drain()
  await expect(card.getByText(/closed to new tenants, and empty/)).toBeVisible()
  await button(card, 'Remove').click()
  await button(page, 'Remove shard').click()
  await expect(card).toBeHidden()
})

test('an operator retries what failed, and signs in during maintenance to lift it', async ({
  app,
  page,
  newPage,
}) => {
  test.slow()
  await app.cli('seed', '--tenants', '2')
  const { email, secret } = await openConsole(app, page)
  await app.sql(
    "UPDATE control.tenants SET schema_version = 0, migration_error = 'It broke', migration_tried_at = '2030-01-31T12:00Z' WHERE slug = 't2'",
  )
  await app.sql("SELECT graphile_worker.add_job('mail.invitation', '{}', max_attempts => 1)")
  await app.sql("UPDATE control.accounts SET totp_secret = 'lost' WHERE email = 'owner@t1.test'")
  await expect.poll(async () => (await send(app.at('t2', '/'))).text).toContain('is being updated')

  for (const section of [
    '',
    'tenants',
    'billing',
    'accounts',
    'roles',
    'roles/edit',
    'shards',
    'migrations',
    'jobs',
    'report',
  ]) {
    await visit(page, app.root(`/operator/${section}`))
    await inspect(page, `operator-${section.replace('/', '-') || 'overview'}`)
  }
  await app.sql(`
    UPDATE control.tenants SET grace_ends_at = '2030-02-14T12:00Z' WHERE slug = 't2';
    UPDATE control.tenants SET trial_ends_at = now() + '60 hours' WHERE slug = 't1';
    INSERT INTO control.billing (tenant_id, customer, plan, monthly_revenue, currency, has_unknown_price, overdue_since)
    SELECT id, 'customer', 'pro', 1234.5, 'eur', true, '2030-01-31T12:00Z' FROM control.tenants WHERE slug = 't2'`)
  await link(page, 'Billing').click()
  await expect(page.getByRole('row', { name: /t1.*None 3$/ })).toBeVisible()
  await expect(
    page.getByRole('row', { name: /t2.*€1,234.50 Jan 31, 2030 Feb 14, 2030/ }),
  ).toBeVisible()
  await inspect(page, 'operator-revenue')
  await visit(page, app.root('/operator/tenants?query=Tenant'))
  const created = page.getByRole('columnheader', { name: 'Created' })
  for (const order of ['descending', 'ascending']) {
    await created.getByRole('link').click()
    await expect(created).toHaveAttribute('aria-sort', order)
  }
  await expect(page.getByLabel('Order')).toHaveValue('oldest')
  await inspect(page, 'operator-sorted')
  await visit(page, app.root('/operator/accounts?query=owner@t1.test'))
  await submit(page, 'Reset app', {}, 'Reset authenticator app')
  await expect(button(page, 'Reset app')).toBeHidden()
  await link(page, 'Migrations').click()
  await expect(page.getByRole('row', { name: 'It broke' })).toContainText(
    /Lacks \d+_initial.*Last tried on Jan 31, 2030/,
  )
  await button(page, 'Retry').click()
  await expect(page.getByText('Every tenant is up to date')).toBeVisible()
  await link(page, 'Failed jobs').click()
  await submit(page, 'Discard', {}, 'Discard job')
  await expect(page.getByText('No job has failed')).toBeVisible()

  await link(page, 'Overview').click()
  await submit(page, 'Begin maintenance', { 'Message to visitors': 'New disks.' }, 'Take it down')
  for (const url of [app.root('/'), app.at('t1', '/'), app.at('t1', '/api/v1/tenant')]) {
    expect(await send(url)).toMatchObject({
      status: 503,
      text: expect.stringContaining('New disks.'),
    })
  }
  const second = await newPage()
  await visit(second, app.root('/operator'))
  await signIn(second, email)
  await fill(second, { Code: totp(secret, 1) })
  await button(second, 'Verify').click()
  await button(second, 'End maintenance').click()
  await expect.poll(async () => (await send(app.root('/'))).status).toBe(200)
})

test('an owner adds a sub-workspace, sees it rolled up, and deletes and recovers both', async ({
  app,
  page,
}) => {
  const company = await signUp(page, app, { plan: 'Enterprise' })
  const slug = unique('shop')
  await openSettings(page, 'Sub-workspaces')
  await submit(
    page,
    'New sub-workspace',
    { 'Workspace name': 'Example Shop', Subdomain: slug },
    'Create workspace',
  )
  await inspect(page, 'sub-workspaces')
  await link(page, 'Example Shop').click()
  await arriveAt(page, app.at(slug, '/'))
  await uploadLogo(page)
  // sample:start
  await visit(page, company.at('/invoices?scope=all'))
  await expect(page.getByText('in this workspace or in any under it')).toBeVisible()
  await addCustomer(page, { at: (path) => app.at(slug, path) }, 'Shopper')
  const invoice = await addInvoice(page, [['Work', '1', '10']])
  await addCustomer(page, company, 'Wholesaler')
  await addInvoice(page, [['Work', '1', '20']])
  await visit(page, company.at('/invoices'))
  await page.getByLabel('Workspaces', { exact: true }).selectOption('With sub-workspaces')
  await expect(page.getByRole('row')).toHaveText([
    /Workspace/,
    /Wholesaler/,
    /Shopper.*Example Shop/,
  ])
  await inspect(page, 'invoices-across')
  await visit(page, company.at('/invoices?scope=all&limit=1'))
  await link(page, 'Next').click()
  await page.getByRole('link', { name: /Shopper/ }).click()
  await arriveAt(page, app.at(slug, `/invoices/${invoice}`))
  const requireSso = (value) =>
    app.sql(`UPDATE control.tenants SET requires_sso = ${value} WHERE slug = '${slug}'`)
  await requireSso(true)
  await visit(page, company.at('/invoices?scope=all'))
  await expect(page.getByText('Single sign-on is required in: Example Shop')).toBeVisible()
  await inspect(page, 'invoices-left-out')
  await requireSso(false)
  // sample:end

  await visit(page, company.at('/'))
  await expect(page.getByRole('row', { name: /Example Shop 1\b/ })).toBeVisible()
  await inspect(page, 'roll-up')

  await openSettings(page, 'General')
  await submit(
    page,
    'Delete workspace',
    { [`Type ${company.slug} to confirm`]: company.slug },
    'Delete',
  )
  await arriveAt(page, app.root('/workspaces'))
  expect((await send(app.at(slug, '/'))).status).toBe(410)
  await inspect(page, 'deleted-workspace')
  await button(page, 'Recover').click()
  await expect.poll(async () => (await send(app.at(slug, '/'))).status).toBe(307)
})
