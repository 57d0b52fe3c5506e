/* global CSSStyleSheet, document -- in a function that the page runs */
import { readFile } from 'node:fs/promises'
import { expect, test as base } from '@playwright/test'
import { totp } from '@/tests/support/totp'
import { startApp } from '../support/app'
import { unique } from '../support/database'

export { expect }

export const PASSWORD = 'correct horse battery'

/** Without a GPU, drawing spinners and progress bars costs the browser a fifth of its time. */
function stopMotion() {
  const sheet = new CSSStyleSheet()
  sheet.replaceSync('* { animation: none !important; transition: none !important }')
  document.adoptedStyleSheets = [sheet]
}

export const test = base.extend({
  appEnv: [{}, { scope: 'worker', option: true }],
  app: [
    async ({ appEnv }, provide) => {
      const app = await startApp(appEnv)
      await provide(app)
      await app.stop()
    },
    { scope: 'worker' },
  ],

  /** Opens a page in a browser of its own. A script error or CSP violation fails the test. */
  newPage: async ({ browser }, provide) => {
    const contexts = []
    const errors = []
    await provide(async (options) => {
      const context = await browser.newContext(options)
      contexts.push(context)
      await context.addInitScript(stopMotion)
      context.on('weberror', (error) => errors.push(error.error().message))
      context.on('console', (message) => {
        const isStatus = message.text().startsWith('Failed to load resource')
        if (message.type() === 'error' && !isStatus) errors.push(message.text())
      })
      return context.newPage()
    })
    for (const context of contexts) await context.close()
    expect(errors).toEqual([])
  },
  page: async ({ newPage }, provide) => provide(await newPage()),
})

export const newEmail = () => `${unique('person')}@example.com`

export const button = (scope, name) => scope.getByRole('button', { name, exact: true })
export const link = (scope, name) => scope.getByRole('link', { name, exact: true })
export const heading = (scope, name) => scope.getByRole('heading', { name, exact: true })

export async function fill(scope, values) {
  for (const [label, value] of Object.entries(values)) {
    await scope.getByLabel(label, { exact: true }).fill(value)
  }
}

/** Goes there, and waits until the page's scripts have taken over. */
export async function visit(page, url) {
  const response = await page.goto(url)
  await hydrated(page)
  return response
}

export function hydrated(page) {
  return page.locator('next-route-announcer').waitFor({ state: 'attached' })
}

export async function enterCode(page, app, email) {
  await fill(page, { Code: (await app.mail.next(email)).code })
  await button(page, 'Verify').click()
}

export async function arriveAt(page, url) {
  await expect(page).toHaveURL(url)
  await hydrated(page)
}

export async function signUp(page, app, wanted = {}) {
  const company = {
    slug: unique('co'),
    name: 'Test Company',
    email: newEmail(),
    plan: 'Pro',
    ...wanted,
  }
  await visit(page, app.root('/sign-up'))
  await page.getByRole('radio', { name: company.plan, exact: true }).check()
  await fill(page, {
    'Workspace name': company.name,
    Subdomain: company.slug,
    'Your name': 'Test Founder',
    Email: company.email,
    Password: PASSWORD,
  })
  await button(page, 'Create workspace').click()
  await enterCode(page, app, company.email)
  expect((await app.mail.next(company.email)).link).toBe(app.at(company.slug, '/'))
  await company.checkout?.()
  await arriveAt(page, app.at(company.slug, company.endsAt ?? '/'))
  return { ...company, at: (path = '') => app.at(company.slug, path) }
}

export async function signIn(page, email, password = PASSWORD) {
  await fill(page, { Email: email, Password: password })
  await button(page, 'Sign in').click()
}

/** Turns on the authenticator app that the page offers, and returns its secret. */
export async function enrol(page) {
  const secret = await page.getByText(/^[A-Z2-7]{32}$/).textContent()
  await fill(page, { 'Code from the app': totp(secret) })
  await button(page, 'Turn on').click()
  await button(page, 'Close').click()
  return secret
}

export async function signOut(page) {
  await page.getByRole('button', { name: 'Account menu' }).click()
  await page.getByRole('menuitem', { name: 'Sign out' }).click()
  await expect(page).toHaveURL(/\/sign-in$/)
}

export async function invite(page, company, emails, role = 'Member') {
  await visit(page, company.at('/settings/members'))
  await fill(page, { 'Email addresses': emails })
  await page.getByLabel('Role', { exact: true }).selectOption({ label: role })
  await button(page, 'Send invitations').click()
}

/** From any page of a workspace, by its links. */
export async function openSettings(page, name) {
  const settings = page.getByRole('navigation', { name: 'Settings' })
  if (!(await settings.isVisible())) await link(page, 'Settings').click()
  await link(settings, name).click()
  await expect(link(settings, name)).toHaveAttribute('aria-current', 'page')
}

const PIXEL = Buffer.from('R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7', 'base64')

/** From any page of a workspace. It stores a file in the tenant's own tables. */
export async function uploadLogo(page) {
  await openSettings(page, 'Appearance')
  await page
    .getByLabel('Image')
    .setInputFiles({ name: 'logo.gif', mimeType: 'image/gif', buffer: PIXEL })
  await button(page, 'Upload logo').click()
  await button(page, 'Remove logo').waitFor()
}

/** Puts a row into the tenant's own tables, which /settings/audit shows. Main database only. */
export async function addAuditRow(app, slug, text) {
  const [tenant] = await app.sql('SELECT schema, data_key FROM control.tenants WHERE slug = $1', [
    slug,
  ])
  await app.sql(
    `INSERT INTO ${tenant.schema}.audit_events (id, data_key, action, details, actor_kind, actor_name)
     VALUES (gen_random_uuid(), $1, 'group.created', $2, 'system', 'System')`,
    [tenant.data_key, { name: text }],
  )
}

export async function exportCsv(page) {
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    link(page, 'Export CSV').click(),
  ])
  return readFile(await file.path(), 'utf8')
}

export async function confirm(page, opener, submit) {
  await opener.click()
  await button(page.getByRole('dialog'), submit).click()
}

/** The Cookie header that this browser would send to the URL. */
export async function cookieFor(page, url) {
  const { hostname } = new URL(url)
  const cookies = (await page.context().cookies()).filter(({ domain }) => domain === hostname)
  return cookies.map(({ name, value }) => `${name}=${value}`).join('; ')
}
