import { startHttp } from '@/tests/support/http'
import { finishOAuth, mcpClient, oauthApp } from '@/tests/support/mcp-client'
import {
  button,
  confirm,
  expect,
  heading,
  hydrated,
  link,
  newEmail,
  openSettings,
  signIn,
  signUp,
  test,
  visit,
} from './fixtures'
import { inspect } from './inspect'

test('a member connects an assistant, sees what it did, and disconnects it', async ({
  app,
  page,
}) => {
  const company = await signUp(page, app)
  const url = company.at('/mcp')
  const callback = await startHttp(() => [200, 'Connected'])
  const assistant = oauthApp(`${callback.url}/callback`)
  await expect(mcpClient(url, assistant)).rejects.toThrow('Unauthorized')

  await page.context().clearCookies()
  await visit(page, assistant.saved.authorizationUrl.href)
  await signIn(page, company.email)
  await expect(heading(page, 'Connect Test Assistant to Test Company?')).toBeVisible()
  await expect(page.getByText(`127.0.0.1:${callback.port}`)).toBeVisible()
  expect(page.url()).toContain(app.root('/sign-in/consent'))
  await hydrated(page)
  await inspect(page, 'consent')
  await button(page, 'Allow').click()
  await page.getByText('Connected', { exact: true }).waitFor()
  callback.close()

  await finishOAuth(url, assistant, page.url())
  const client = await mcpClient(url, assistant)
  await client.callTool({
    name: 'create_invitation',
    arguments: { email: newEmail(), role: 'viewer' },
  })
  await visit(page, company.at('/settings/audit'))
  await expect(page.getByText('through Test Assistant (MCP)')).toBeVisible()

  await visit(page, company.at('/settings/apps'))
  await expect(page.getByLabel('MCP server URL')).toHaveValue(url)
  await confirm(page, button(page, 'Disconnect'), 'Disconnect app')
  await page.getByText('No apps yet').waitFor()
  await expect(client.listTools()).rejects.toThrow('Unauthorized')

  await openSettings(page, 'AI assistants')
  await page.getByLabel('MCP server', { exact: true }).selectOption('Off')
  await button(page, 'Save').click()
  await page.getByText('is turned off').waitFor()
  await visit(page, assistant.saved.authorizationUrl.href)
  await expect(link(page, `Return to 127.0.0.1:${callback.port}`)).toHaveAttribute(
    'href',
    /error=access_denied/,
  )
})
