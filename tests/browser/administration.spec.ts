import { randomUUID } from 'node:crypto'
import { readdir } from 'node:fs/promises'
import { send } from '../support/app'
import {
  arriveAt,
  button,
  confirm,
  cookieFor,
  enterCode,
  expect,
  exportCsv,
  fill,
  heading,
  invite,
  link,
  newEmail,
  openSettings,
  PASSWORD,
  signUp,
  test,
  visit,
} from './fixtures'
import { inspect } from './inspect'

async function join(app, page, email) {
  await visit(page, (await app.mail.next(email)).link)
  await fill(page, { 'Your name': 'Test Colleague', Password: PASSWORD })
  await button(page, 'Accept invitation').click()
  await expect(heading(page, 'Dashboard')).toBeVisible()
}

test('a custom role decides what a colleague sees, from one request to the next', async ({
  app,
  page,
  newPage,
}) => {
  const company = await signUp(page, app)
  await openSettings(page, 'Roles')
  await link(page, 'New role').click()
  await fill(page, { Name: 'Log reader' })
  await page.getByLabel('Read and export the audit log').check()
  await button(page, 'Save role').click()
  await expect(page.getByRole('columnheader', { name: 'Log reader' })).toBeVisible()
  await expect(page.getByText('Saved.')).toBeVisible()

  const [email, colleague] = [newEmail(), await newPage()]
  await invite(page, company, email, 'Log reader')
  await join(app, colleague, email)
  await link(colleague, 'Settings').click()
  await expect(colleague.getByRole('navigation').getByRole('link')).toHaveText([
    'Dashboard',
    'Settings',
    'General',
    'Audit log',
  ])
  expect((await colleague.goto(company.at('/settings/roles'))).status()).toBe(403)

  await visit(page, company.at('/settings/members'))
  await link(page, 'Test Colleague').click()
  await page.getByRole('radio', { name: 'Admin' }).check()
  await page.getByRole('checkbox', { name: 'Also Log reader' }).check()
  await button(page, 'Save roles').click()
  await arriveAt(page, company.at('/settings/members'))
  expect((await colleague.goto(company.at('/settings/api'))).status()).toBe(200)

  const menu = page.getByRole('button', { name: 'Role of Test Colleague' })
  await menu.click()
  await page.getByRole('menuitemradio', { name: 'Owner' }).click()
  await inspect(page, 'make-owner')
  await button(page.getByRole('dialog'), 'Make owner').click()
  await expect(menu).toContainText('Owner')
  await expect(menu).toBeFocused()
  await menu.click()
  await page.getByRole('menuitemradio', { name: 'Viewer' }).click()
  await expect(page.getByRole('row', { name: /Test Colleague/ })).toContainText(
    'Viewer+ Log reader',
  )
  expect((await colleague.goto(company.at('/settings/api'))).status()).toBe(403)
  expect((await colleague.goto(company.at('/settings/roles'))).status()).toBe(200)
  await visit(colleague, company.at('/settings/audit?subject=access'))
  await expect(colleague.getByText('lacks the permission “Make and revoke API keys”')).toBeVisible()
  await visit(colleague, company.at('/settings/audit?subject=member'))
  await expect(colleague.getByText('from Log reader to Admin, Log reader')).toBeVisible()

  await link(page, 'Test Colleague').click()
  await confirm(page, button(page, 'Remove'), 'Remove member')
  await expect(page.getByText('The member is removed.')).toBeVisible()
  await arriveAt(page, company.at('/settings/members'))
  await colleague.reload()
  await expect(colleague.getByText('is not a member of that workspace')).toBeVisible()

  await visit(colleague, app.root('/account'))
  await button(colleague, 'Delete account').click()
  await fill(colleague, { Email: email })
  await button(colleague, 'Delete for good').click()
  await expect(link(colleague, 'Sign in')).toBeVisible()
})

test('an admin sees what a colleague made, deactivates them, and keeps one key', async ({
  app,
  page,
  newPage,
}) => {
  const company = await signUp(page, app)
  const [email, colleague] = [newEmail(), await newPage()]
  await invite(page, company, email, 'Admin')
  await join(app, colleague, email)
  await invite(colleague, company, newEmail())
  await expect(colleague.getByText('Invitation sent.')).toBeVisible()
  const statusWith = {}
  for (const name of ['Directory', 'Script']) {
    await visit(colleague, company.at('/settings/api'))
    await fill(colleague, { Name: name })
    await colleague.getByLabel('Role', { exact: true }).selectOption('admin')
    await button(colleague, 'Create key').click()
    const key = await colleague.getByRole('textbox', { name: 'Your new key' }).inputValue()
    const path = name === 'Script' ? '/api/v1/members' : '/scim/v2/Users'
    statusWith[name] = async () =>
      (await send(company.at(path), { headers: { authorization: `Bearer ${key}` } })).status
    expect(await statusWith[name]()).toBe(200)
  }

  await page.reload()
  await link(page, 'Test Colleague').click()
  await button(page, 'Deactivate').click()
  const dialog = page.getByRole('dialog')
  await expect(dialog.getByRole('listitem')).toHaveText([
    /1 open session/,
    /1 invitation/,
    /Directory/,
    /Script/,
  ])
  await expect(dialog.getByText('Your directory syncs with the key Directory')).toBeVisible()
  await inspect(page, 'deactivate')
  await dialog.getByLabel('Keep the key Script').check()
  await button(dialog, 'Deactivate member').click()
  await expect(button(page, 'Reactivate')).toBeVisible()
  expect([await statusWith.Directory(), await statusWith.Script()]).toEqual([401, 200])
  await colleague.reload()
  await expect(colleague.getByText('is not a member of that workspace')).toBeVisible()

  await visit(page, (await app.mail.next(company.email)).link)
  await inspect(page, 'stopped-key')
  await confirm(page, button(page, 'Keep'), 'Keep key')
  await expect.poll(statusWith.Directory).toBe(200)
})

test('a join link lets in a new person and someone signed in, until it is used up', async ({
  app,
  page,
  newPage,
}) => {
  const company = await signUp(page, app)
  await openSettings(page, 'Members')
  await link(page, 'Join links').click()
  await fill(page, { 'Number of uses': '1', 'Email domains': '*.example.com' })
  await button(page, 'Create link').click()
  await expect(page.getByText('“*.example.com” is not a domain')).toBeVisible()
  async function create() {
    await button(page, 'Create link').click()
    const url = await page.getByRole('textbox', { name: 'Your join link' }).inputValue()
    await button(page.getByRole('dialog'), 'Close').last().click()
    return url
  }
  await fill(page, { 'Email domains': '@Example.com' })
  const first = await create()

  const [email, colleague] = [newEmail(), await newPage()]
  await visit(colleague, first)
  await fill(colleague, {
    'Your name': 'Test Colleague',
    Email: 'a@example.org',
    Password: PASSWORD,
  })
  await button(colleague, 'Join workspace').click()
  await expect(colleague.getByText('only for email addresses at example.com')).toBeVisible()
  await inspect(colleague, 'join')
  await fill(colleague, { Email: email })
  await button(colleague, 'Join workspace').click()
  await enterCode(colleague, app, email)
  await arriveAt(colleague, company.at('/'))

  await openSettings(page, 'Members')
  await link(page, 'Test Colleague').click()
  await confirm(page, button(page, 'Remove'), 'Remove member')
  await link(page, 'Join links').click()
  await colleague.goto(first)
  await expect(heading(colleague, 'This link is used up')).toBeVisible()
  await visit(colleague, await create())
  await button(colleague, 'Join workspace').click()
  await arriveAt(colleague, company.at('/'))

  await visit(page, company.at('/settings/members/links'))
  const rows = page.getByRole('listitem').filter({ hasText: 'made by Test Founder' })
  await expect(rows).toHaveText([/1 of 10 used/, /Used up.*1 of 1 used.*example\.com/])
  await inspect(page, 'join-links')
  await confirm(page, button(page, 'Revoke'), 'Revoke link')
  await expect(rows.first()).toContainText('Revoked')
})

test('a list is previewed, and its good rows are invited', async ({ app, page }) => {
  const company = await signUp(page, app)
  const [first, second] = [newEmail(), newEmail()]
  await visit(page, company.at('/settings/members'))
  await link(page, 'Invite from a list').click()

  const file = (buffer) =>
    page
      .getByLabel('Or upload a file')
      .setInputFiles({ name: 'staff.csv', mimeType: 'text/csv', buffer })
  await file(Buffer.alloc(7_000_000, 'a'))
  await button(page, 'Preview').click()
  await expect(page.getByText('larger than 5 MB')).toBeVisible()

  await file(
    Buffer.from(
      `Our staff\r\n\r\nName;E-Mail;Role\r\nZoë Example;${first};Admin\r\nTypo;typo@;\r\n;${second};`,
      'latin1',
    ),
  )
  await button(page, 'Preview').click()
  await expect(page.getByText('2 to invite, 1 to skip.')).toBeVisible()
  await expect(page.getByRole('row', { name: /^5 / })).toContainText('is not an email address')
  await inspect(page, 'import-preview')
  await button(page, 'Send 2 invitations').click()
  await expect(page.getByText('2 invitations sent.')).toBeVisible()
  expect((await app.mail.next(first)).text).toContain('as Admin')
  expect((await app.mail.next(second)).text).toContain('as Member')
})

test('a page outside the plan names the plan, and only removes what a downgrade left', async ({
  app,
  page,
}) => {
  const { slug, at } = await signUp(page, app, { plan: 'Free' })
  await visit(page, at('/settings/roles/new'))
  await expect(page.getByText('Available with Pro or Enterprise.')).toBeVisible()
  await app.sql(
    `WITH tenant AS (UPDATE control.tenants SET max_sign_in_hours = 8 WHERE slug = $1 RETURNING id)
     INSERT INTO control.domains (id, tenant_id, purpose, name, token)
     SELECT gen_random_uuid(), id, 'email', 'staff.example.com', 'token' FROM tenant`,
    [slug],
  )
  await openSettings(page, 'Sign-in')
  await expect(page.getByText('Available with Enterprise.')).toBeVisible()
  await expect(page.getByText('A sign-in lasts 8 hours at most')).toBeVisible()
  await expect(page.locator('main form')).toHaveCount(0)
  await inspect(page, 'outside-the-plan')

  await confirm(page, button(page, 'Lift the rules'), 'Lift the rules')
  await expect(page.getByText('Saved.')).toBeVisible()
  await confirm(page, button(page, 'Remove'), 'Remove domain')
  await expect(page.getByText('The domain is removed.')).toBeVisible()
  await expect(page.locator('main section')).toHaveCount(0)
})

test('with billing off a plan can be tried, and then taken at once', async ({ app, page }) => {
  await signUp(page, app, { plan: 'Free' })
  await openSettings(page, 'Plan')
  await expect(page.getByText('Billing is off.')).toBeVisible()
  await link(page, 'Upgrade to Pro').click()
  await expect(page.getByRole('main')).toContainText('3 → 25')
  await button(page, 'Start trial').click()
  await expect(page.getByText('Your trial of Pro has 14 days left.')).toBeVisible()
  await link(page, 'Subscribe to Pro').click()
  await button(page, 'Change plan').click()
  await expect(heading(page, 'Usage on Pro')).toBeVisible()
  await expect(page.getByText('Your trial')).toBeHidden()
})

test('a key made in settings works over HTTP, and what it does is in the audit log', async ({
  app,
  page,
}) => {
  const company = await signUp(page, app)
  await openSettings(page, 'API keys')
  await fill(page, { Name: '=Robot Zoë' })
  await page.getByLabel('Role', { exact: true }).selectOption('admin')
  await button(page, 'Create key').click()
  const key = await page.getByRole('textbox', { name: 'Your new key' }).inputValue()
  await button(page, 'Close').click()

  const api = (path, options = {}) =>
    send(company.at(`/api/v1${path}`), { headers: { authorization: `Bearer ${key}` }, ...options })
  const body = JSON.stringify({ email: 'zoe@example.com', role: 'viewer' })
  expect((await api('/invitations', { method: 'POST', body })).status).toBe(201)
  expect(
    (await api('/invitations', { method: 'POST', body: Buffer.alloc(12_000_000) })).status,
  ).toBe(413)
  expect(JSON.parse((await api('/nothing')).text).code).toBe('notFound')
  expect(JSON.parse((await api('/openapi.json')).text).paths).toHaveProperty('/members/{id}')
  expect(
    (await api('/tenant', { headers: { cookie: await cookieFor(page, company.at()) } })).status,
  ).toBe(401)

  await confirm(page, button(page, 'Revoke'), 'Revoke key')
  await expect(page.getByText('No keys yet')).toBeVisible()
  expect((await api('/tenant')).status).toBe(401)

  await openSettings(page, 'Audit log')
  await page.getByLabel('Subject').selectOption('Invitations')
  await expect(page.getByRole('row')).toHaveCount(2)
  expect(await exportCsv(page)).toMatch(
    /^\uFEFF.+\r\n.+"'=Robot Zoë".+zoe@example.+127\.0\.0\.1.+\r\n$/,
  )
  await visit(page, company.at('/settings/members'))
  expect(await exportCsv(page)).toContain(company.email)
})

test('no page or download of a workspace answers a stranger', async ({ app, page }) => {
  const company = await signUp(page, app)
  const paths = (await readdir('app/t/[tenant]', { recursive: true }))
    .map((file) => file.replace('(terrace)/', ''))
    .filter((file) => /(page\.tsx|route\.ts)$/.test(file) && !/^(auth|robots)/.test(file))
    .map((file) => `/${file}`.replace(/\/[^/]+$/, '').replace(/\[\w+\]/g, randomUUID()))
  expect(paths.length).toBeGreaterThan(15)
  for (const path of paths) {
    expect((await send(company.at(path))).headers.location, path).toContain('/auth/start')
  }
})
