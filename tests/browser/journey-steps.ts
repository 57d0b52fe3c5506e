import {
  arriveAt,
  button,
  expect,
  exportCsv,
  fill,
  invite,
  link,
  newEmail,
  PASSWORD,
  signIn,
  signOut,
  uploadLogo,
  visit,
} from './fixtures'
import { attachToInvoice } from './sample/steps' // sample

/** From a fresh workspace: an upload, a download, a colleague, and out. */
export async function workIn(app, page, colleague, company) {
  await uploadLogo(page)
  await expect(link(page, 'Settings')).toHaveAttribute('aria-current', 'page')
  await link(page, 'Members').click()
  await arriveAt(page, company.at('/settings/members'))
  expect(await exportCsv(page)).toContain('Test Founder')
  // sample:start
  // These pages add only what a base path or a proxy can break: their links, and a file's size.
  if (company.fileSize) await attachToInvoice(page, company)
  // sample:end

  const email = newEmail()
  await invite(page, company, email)
  await visit(colleague, (await app.mail.next(email)).link)
  await fill(colleague, { 'Your name': 'Test Colleague', Password: PASSWORD })
  await button(colleague, 'Accept invitation').click()
  await arriveAt(colleague, company.at('/'))
  await signOut(colleague)

  await visit(colleague, company.at('/settings/members?from=mail'))
  await expect(colleague.getByRole('heading', { name: /^Sign in to Test Company/ })).toBeVisible()
  await signIn(colleague, email)
  await arriveAt(colleague, company.at('/settings/members?from=mail'))
}
