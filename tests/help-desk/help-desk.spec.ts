/* global window, document -- in functions that the page runs */
import {
  arriveAt,
  button,
  expect,
  fill,
  hydrated,
  invite,
  link,
  newEmail,
  signUp,
  test as base,
  visit,
} from '@/tests/browser/fixtures'
import { inspect } from '@/tests/browser/inspect'
import { startApp } from '@/tests/support/app'
import { startHttp } from '@/tests/support/http'
import { startProvider } from '@/tests/support/identity/provider'
import { finishOAuth, mcpClient, oauthApp } from '@/tests/support/mcp-client'

const test = base.extend({
  app: [
    // eslint-disable-next-line no-empty-pattern -- Playwright asks for a pattern.
    async ({}, provide) => {
      const provider = await startProvider('keycloak')
      const app = await startApp(provider.env)
      await provide(app)
      await Promise.all([app.stop(), provider.close()])
    },
    { scope: 'worker' },
  ],
})

test('a visitor opens a ticket, and the assistant of its assignee closes it', async ({
  app,
  page,
  newPage,
}) => {
  const company = await signUp(page, app)
  const [visitor, agent] = [await newPage(), await newPage()]
  const site = await startHttp(({ url }) =>
    url.pathname === '/stats.js'
      ? [200, 'window.stats += ", hosted"', { 'content-type': 'text/javascript' }]
      : [
          200,
          `<iframe src="${company.at('/support')}" width="600" height="600"></iframe>`,
          { 'content-type': 'text/html' },
        ],
  )

  await test.step("the form works on the workspace's host, and in another site's frame", async () => {
    async function ask(scope, Subject) {
      await fill(scope, { Email: 'visitor@example.com', Subject, Message: 'Please help.' })
      await button(scope, 'Send').click()
      await expect(scope.getByText('We will answer by email.')).toBeVisible()
    }
    await visit(visitor, company.at('/support'))
    await button(visitor, 'Send').click()
    await expect(visitor.locator('form').getByRole('alert')).toHaveCount(3)
    await inspect(visitor, 'support')
    await ask(visitor, 'Printer')

    await visitor.goto(site.url)
    await hydrated(visitor.frameLocator('iframe'))
    await ask(visitor.frameLocator('iframe'), 'Scanner')
  })

  await test.step('scripts from config/ run', async () => {
    await visit(visitor, company.at('/support'))
    await visitor.evaluate(
      (src) => void document.head.append(Object.assign(document.createElement('script'), { src })),
      `http://stats.test:${site.port}/stats.js`,
    )
    await expect.poll(() => visitor.evaluate(() => window.stats)).toBe('inline, hosted')
  })

  await test.step('a colleague joins through the provider, and is given a ticket', async () => {
    const email = newEmail()
    await invite(page, company, email)
    await visit(agent, (await app.mail.next(email)).link)
    await agent.getByText('Continue with Keycloak').click()
    await fill(agent, { Email: email })
    await button(agent, 'Continue').click()
    await button(agent, 'Accept invitation').click()
    await arriveAt(agent, company.at('/'))

    const [{ name }] = await app.sql('SELECT name FROM control.members WHERE email = $1', [email])
    await visit(page, company.at('/tickets'))
    await link(page, 'Printer').click()
    await link(page, 'Edit').click()
    await page.getByLabel('Assignee').selectOption({ label: `${name} (${email})` })
    await inspect(page, 'assign')
    await button(page, 'Save').click()
    await expect(page.getByRole('definition').filter({ hasText: name })).toBeVisible()
  })

  await test.step('their assistant closes that ticket, and no other', async () => {
    const [url, assistant] = [company.at('/mcp'), oauthApp(`${site.url}/stats.js`)]
    await expect(mcpClient(url, assistant)).rejects.toThrow('Unauthorized')
    await visit(agent, assistant.saved.authorizationUrl.href)
    await button(agent, 'Allow').click()
    await agent.waitForURL(/code=/)
    await finishOAuth(url, assistant, agent.url())

    const client = await mcpClient(url, assistant)
    const list = async () =>
      (await client.callTool({ name: 'list_tickets', arguments: {} })).structuredContent.data
    for (const { id } of await list())
      await client.callTool({ name: 'close_ticket', arguments: { id } })
    expect(await list()).toMatchObject([
      { subject: 'Scanner', status: 'open', assignee: null },
      { subject: 'Printer', status: 'closed', assignee: { isActive: true } },
    ])
  })
  site.close()
})
