/* global document, getComputedStyle -- in functions that the page runs */
import { arriveAt, expect, heading, link, signUp, test, visit } from './fixtures'
import { inspect } from './inspect'

/** The requests for a page's data, from now on. */
function requestsFor(page, path) {
  const asked = []
  page.on('request', (request) => new URL(request.url()).pathname === path && asked.push(request))
  return asked
}

/** Rests the pointer on the link until its page has been asked for. */
async function restOn(page, name, path) {
  const asked = page.waitForRequest((request) => new URL(request.url()).pathname === path)
  await link(page, name).hover()
  await (await asked).response()
}

test('a link asks for its page once a click is likely, and never shows an old one', async ({
  app,
  page,
}) => {
  const company = await signUp(page, app)
  await visit(page, company.at('/settings'))
  await page.clock.setFixedTime(Date.now())
  const asked = requestsFor(page, '/settings/members')
  const rename = (name) =>
    app.sql('UPDATE control.members SET name = $1 WHERE email = $2', [name, company.email])

  await restOn(page, 'Members', '/settings/members')
  await link(page, 'Members').click()
  await expect(page.getByRole('row', { name: /Test Founder/ })).toBeVisible()
  expect(asked.map((request) => request.resourceType())).toEqual(['fetch'])

  await link(page, 'Roles').click()
  await arriveAt(page, company.at('/settings/roles'))
  await rename('Second Name')
  await link(page, 'Members').click()
  await expect(page.getByRole('row', { name: /Second Name/ })).toBeVisible()

  await link(page, 'Roles').click()
  await arriveAt(page, company.at('/settings/roles'))
  await restOn(page, 'Members', '/settings/members')
  await rename('Third Name')
  await page.clock.setFixedTime(Date.now() + 60_000)
  await link(page, 'Members').click()
  await expect(page.getByRole('row', { name: /Third Name/ })).toBeVisible()
})

test("a slow page's outline replaces the old page, and leaves the navigation", async ({
  app,
  page,
}) => {
  const company = await signUp(page, app)
  let answer
  await page.route(/_rsc=/, async (route) => {
    await new Promise((resolve) => (answer = resolve))
    await route.continue()
  })
  const covered = () =>
    page.evaluate(() =>
      [...document.querySelectorAll('.frame')].map(
        (frame) => getComputedStyle(frame, '::before').content !== 'none',
      ),
    )

  await link(page, 'Settings').click()
  await expect.poll(async () => answer && covered()).toEqual([true])
  answer()
  await arriveAt(page, company.at('/settings'))
  await expect.poll(covered).toEqual([false, false])

  answer = undefined
  await link(page, 'Members').click()
  await expect.poll(async () => answer && covered()).toEqual([false, true])
  await expect(page.getByRole('heading', { level: 1 })).toBeHidden()
  await expect(link(page, 'Roles')).toBeVisible()
  await inspect(page, 'page-outline')
  answer()
  await expect(heading(page, 'Members')).toBeVisible()
  await expect.poll(covered).toEqual([false, false])
})

test('a link that never arrives gives the old page back', async ({ app, page }) => {
  await signUp(page, app)
  await page.route(/_rsc=/, () => undefined)
  await link(page, 'Settings').click()
  await expect(page.locator('[data-leaving]')).toBeAttached()
  await expect(page.getByRole('heading', { level: 1 })).toBeVisible()
})

test('a link with a modifier key opens a new tab', async ({ app, page }) => {
  const company = await signUp(page, app)
  const opened = page.context().waitForEvent('page')
  await link(page, 'Settings').click({ modifiers: ['ControlOrMeta'] })
  await expect(await opened).toHaveURL(company.at('/settings'))
  await expect(page).toHaveURL(company.at('/'))
})

test('a menu works by keyboard from its first opening', async ({ app, page }) => {
  await signUp(page, app)
  const opener = page.getByRole('button', { name: 'Account menu' })
  const item = (name) => page.getByRole('menuitem', { name })
  for (const key of ['Enter', 'ArrowDown', 'Space']) {
    await visit(page, page.url())
    for (let time = 0; time < 2; time++) {
      await opener.press(key)
      await expect(item('Your account')).toBeFocused()
      await expect(opener).toHaveAttribute('aria-expanded', 'true')
      await page.keyboard.press('End')
      await expect(item('Sign out')).toBeFocused()
      await page.keyboard.press('Escape')
      await expect(opener).toBeFocused()
    }
  }
})
