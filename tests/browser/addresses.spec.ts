import { send } from '@/tests/support/app'
import { unique } from '@/tests/support/database'
import { startDns } from '@/tests/support/dns'
import { startHttp } from '@/tests/support/http'
import { UNKNOWN_MAILBOX } from '@/tests/support/smtp'
import {
  arriveAt,
  button,
  enterCode,
  expect,
  fill,
  link,
  newEmail,
  openSettings,
  signUp,
  test,
  uploadLogo,
  visit,
} from './fixtures'
import { inspect } from './inspect'
import { workIn } from './journey-steps'

const dns = await startDns()
test.use({ appEnv: { DNS_SERVERS: dns.address, OUTBOUND_ALLOW: '127.0.0.1/32' } })

test('the journey works on a custom domain, and after a change of subdomain', async ({
  app,
  page,
  newPage,
}) => {
  const company = await signUp(page, app)
  const domain = { at: (path) => `http://xn--bcher-kva.example.test:${app.env.PORT}${path}` }
  const tls = async () =>
    (await send(app.root('/api/tls?domain=xn--bcher-kva.example.test'))).status
  await openSettings(page, 'Domains')
  await fill(page, { Domain: 'Bücher.example.test' })
  await button(page, 'Add domain').click()
  const record = [
    await page.getByText(/^_terrace-proof/).textContent(),
    await page.getByText(/^terrace-proof=/).textContent(),
  ]
  await inspect(page, 'domains')
  expect([(await send(domain.at('/'))).status, await tls()]).toEqual([404, 404])

  dns.records.set(`TXT ${record[0]}`, [record[1]])
  await button(page, 'Check DNS').click()
  await button(page, 'Use in links').waitFor()
  const slug = unique('new')
  await button(page, 'Change subdomain').click()
  await fill(page.getByRole('dialog'), { Subdomain: slug })
  await button(page, 'Save').click()
  await arriveAt(page, app.at(slug, '/settings/domains'))
  await expect(page.getByText('The subdomain is changed.')).toBeVisible()
  expect((await send(company.at('/settings?a=b'))).headers.location).toBe(
    app.at(slug, '/settings?a=b'),
  )

  await button(page, 'Use in links').click()
  await button(page, 'Stop using in links').waitFor()
  expect(await tls()).toBe(200)
  await visit(page, domain.at('/'))
  await workIn(app, page, await newPage(), domain)
})

/** Restores a copy of the company, and mends on its pages what the archive left out. */
async function mendCopy(app, page, company, { url, inbox }, file) {
  const set = (changes) =>
    app.sql(`UPDATE control.tenants SET ${changes} WHERE slug = $1`, [company.slug])
  await set(`own_options = '{"feature_sso": true}', options = '{"feature_sso": true}'`)
  const connect = async (opener, values) => {
    await button(page, opener).click()
    await fill(page, { ...values, 'Client secret': 'hush' })
    await button(page.getByRole('dialog'), 'Save provider').click()
    await button(page, 'Test the connection').waitFor()
  }
  await visit(page, company.at('/settings/sign-in'))
  await connect('Connect by OpenID Connect', { 'Issuer URL': url, 'Client id': 'terrace' })
  await set('requires_sso = true')
  await app.cli('tenant', 'export', company.slug, '--out', file)
  await set('requires_sso = false')
  const copy = unique('copy')
  await app.cli('tenant', 'restore', file, '--as', copy, '--isolation', 'pooled')

  await visit(page, app.at(copy, '/settings/sign-in'))
  await expect(page.getByText('Set the client secret again')).toBeVisible()
  await expect(page.getByText('was required before the restore')).toBeVisible()
  await inspect(page, 'restored-sign-in')
  await connect('Change OpenID Connect settings', {})

  await openSettings(page, 'Email')
  await expect(page.getByLabel('Reply address')).toHaveValue(inbox)
  await inspect(page, 'restored-email')

  await openSettings(page, 'Webhooks')
  await expect(page.getByText('Set again')).toBeVisible()
  await link(page, `${url}/`).click()
  await expect(page.getByText('Set the URL again')).toBeVisible()
  await inspect(page, 'restored-webhook')
  await button(page, 'Make a new secret').click()
  await button(page, 'Close').click()
  await fill(page, { URL: url })
  await page.getByLabel('Send events').check()
  await button(page, 'Save').click()
  await expect(button(page, 'Send a test')).toBeVisible()
}

test('options, a reply address, a webhook and an app token work from their pages', async ({
  app,
  page,
  newPage,
}, info) => {
  const company = await signUp(page, app)
  const http = await startHttp()
  await openSettings(page, 'Webhooks')
  await fill(page, { URL: `${http.url}/T0K3N` })
  await page.getByLabel('invitation.sent').check()
  await inspect(page, 'webhooks')
  await button(page, 'Add webhook').click()
  await button(page, 'Close').click()

  await visit(page, company.at('/settings/apps'))
  await fill(page, { 'App’s name': 'Phone' })
  await button(page, 'Connect app').click()
  const refresh_token = await page.getByRole('textbox', { name: 'Refresh token' }).inputValue()
  const tokens = await send(company.at('/api/token'), {
    method: 'POST',
    body: String(new URLSearchParams({ grant_type: 'refresh_token', refresh_token })),
  })
  const headers = { authorization: `Bearer ${JSON.parse(tokens.text).access_token}` }
  const body = JSON.stringify({ email: UNKNOWN_MAILBOX, role: 'viewer' })
  const invited = await send(company.at('/api/v1/invitations'), { method: 'POST', headers, body })
  expect(invited.status).toBe(201)
  await expect.poll(() => http.requests.length).toBe(1)
  await visit(page, company.at('/settings/webhooks'))
  await link(page, `${http.url}/T0K3N`).click()
  await expect(page.getByText('HTTP 200, at attempt 1.')).toBeVisible()
  await button(page, 'Replace the secret').click()
  await button(page, 'Close').click()
  await expect(page.getByText('also signed with the previous secret until')).toBeVisible()
  await inspect(page, 'webhook')
  http.close()

  await expect
    .poll(async () => JSON.parse((await send(company.at('/api/v1/invitations'), { headers })).text))
    .toMatchObject({ data: [{ mailProblem: 'refused' }] })
  await visit(page, company.at('/settings/members'))
  await expect(page.getByText('Undeliverable')).toBeVisible()

  await openSettings(page, 'Email')
  await expect(page.getByText('do not reach you')).toBeVisible()
  const inbox = newEmail()
  await fill(page, { 'Reply address': inbox })
  await button(page, 'Save').click()
  await expect(page.getByLabel('Code', { exact: true })).toHaveValue('')
  await enterCode(page, app, inbox)
  await expect(page.getByText(inbox, { exact: true })).toBeVisible()
  await inspect(page, 'email')

  await mendCopy(app, page, company, { url: http.url, inbox }, info.outputPath('archive.gz'))
  await visit(page, company.at('/settings'))
  await uploadLogo(page)
  await fill(page, { 'Accent colour': '#ffee00' })
  await button(page, 'Save').click()
  await page.getByText('Saved.').waitFor()
  await openSettings(page, 'Language and region')
  await page.getByLabel('Language', { exact: true }).selectOption('de')
  await button(page, 'Save').click()
  await expect(page.locator('html')).toHaveAttribute('lang', 'de')
  await inspect(page, 'options-german')

  const stranger = await newPage({ locale: 'fr-CA' })
  await visit(stranger, app.root('/'))
  await expect(stranger.locator('html')).toHaveAttribute('lang', 'fr-CA')
  await visit(stranger, company.at('/'))
  await expect(stranger.locator('html')).toHaveAttribute('lang', 'de')
  await expect(stranger.locator('main img')).not.toHaveJSProperty('naturalWidth', 0)
  await inspect(stranger, 'branded-sign-in')
})
