import { send } from '@/tests/support/app'
import {
  button,
  confirm,
  expect,
  fill,
  heading,
  link,
  newEmail,
  signUp,
  test,
  visit,
} from '../fixtures'
import { inspect } from '../inspect'
import { addCustomer, addInvoice } from './steps'

test('a draft is edited in two tabs, issued, printed, mailed and voided', async ({
  app,
  page,
  newPage,
}) => {
  const company = await signUp(page, app)
  const customer = await addCustomer(page, company, 'Buyer Ltd')
  const other = await page.context().newPage()

  await test.step('a form keeps the currency that it showed', async () => {
    await link(page, 'New invoice').click()
    await fill(page, { Description: 'Work', 'Unit price': '50' })
    await visit(other, company.at('/settings/options/region'))
    await other.getByLabel('Currency').selectOption('JPY')
    await other
      .locator('form', { has: other.getByLabel('Currency') })
      .getByRole('button', { name: 'Save' })
      .click()
    await expect(other.getByText('Saved')).toBeVisible()
    await button(page, 'Save draft').click()
    await expect(page.getByRole('row').last()).toHaveText(/1\$50\.00\$50\.00$/)
  })
  const invoice = page.url()

  await test.step('the second tab is refused, and keeps what was typed', async () => {
    for (const [tab, Note] of [
      [page, 'First'],
      [other, 'Second'],
    ]) {
      await visit(tab, `${invoice}/edit`)
      await fill(tab, { Note })
    }
    await button(page, 'Save draft').click()
    await expect(heading(page, 'Draft invoice')).toBeVisible()
    await button(other, 'Save draft').click()
    await expect(other.getByText('has changed since you opened it')).toBeVisible()
    await expect(other.getByLabel('Note')).toHaveValue('Second')
  })

  await test.step('with no address it is issued, and prints alone on the page', async () => {
    await confirm(page, button(page, 'Issue'), 'Issue invoice')
    await expect(page.getByText('Issued', { exact: true })).toBeVisible()
    await page.emulateMedia({ media: 'print' })
    await expect(page.getByRole('button')).toHaveCount(0)
    await expect(page.getByRole('link')).toHaveText(['Buyer Ltd'])
    await expect(page.getByRole('main')).toContainText(/INV-0001.*Test Company.*\$50\.00.*First/s)
    await page.emulateMedia({ media: 'screen' })
  })

  await test.step('the dashboard shows what is owed in each currency', async () => {
    await visit(page, company.at(`/customers/${customer}`))
    await addInvoice(page, [
      ['Work', '1.5', '333'],
      ['More', '1.5', '333'],
    ])
    await confirm(page, button(page, 'Issue'), 'Issue invoice')
    await expect(heading(page, 'INV-0002')).toBeVisible()
    await link(page, 'Dashboard').click()
    await expect(page.getByRole('definition').nth(1)).toHaveText('¥1,000$50.00')
  })

  let mail
  await test.step('it is mailed under the name that it was issued to, and voided', async () => {
    const Email = newEmail()
    await visit(page, company.at(`/customers/${customer}`))
    await button(page, 'Edit').click()
    await fill(page, { Name: 'Renamed Ltd', Email })
    await button(page, 'Save').click()
    await expect(heading(page, 'Renamed Ltd')).toBeVisible()

    await visit(page, invoice)
    await confirm(page, button(page, 'Send'), 'Send invoice')
    mail = await app.mail.next(Email)
    expect(mail.subject).toContain('INV-0001')
    await expect(button(page, 'Send again')).toBeVisible()
    await confirm(page, button(page, 'Void'), 'Void invoice')
    await expect(button(page, 'Mark as paid')).toHaveCount(0)
    await expect(link(page, 'Buyer Ltd')).toBeVisible()
  })

  await test.step('its customer opens it with no account, while the workspace is open and the link stands', async () => {
    const buyer = await newPage()
    await visit(buyer, mail.link)
    await expect(buyer).toHaveTitle('Invoice · Test Company')
    await expect(buyer.getByRole('main')).toContainText(/INV-0001.*Void.*Buyer Ltd.*\$50\.00/s)
    await inspect(buyer, 'invoice-link')

    const read = async (headers?) => {
      const { status, text } = await send(mail.link, { headers })
      return [status, text.includes('Buyer Ltd')]
    }
    const setLimit = (points) =>
      app.sql("UPDATE control.rate_limits SET points = $1 WHERE key LIKE 'publicReads%'", [points])
    await read() // The browser may have come from another IP address.
    await setLimit(1199)
    expect([await read(), await read()]).toEqual([
      [200, true],
      [429, false],
    ])
    await setLimit(0)

    await app.cli('tenant', 'pause', company.slug, '--yes')
    await expect.poll(read).toEqual([503, false])
    await buyer.reload()
    await expect(buyer.locator('body')).toContainText(/Test Company.*not available at the moment/s)
    expect((await read({ RSC: '1' }))[1]).toBe(false)
    await app.cli('tenant', 'resume', company.slug)

    await expect.poll(read).toEqual([200, true])
    await confirm(page, button(page, 'Revoke links'), 'Revoke links')
    await expect(page.getByText('The links are revoked.')).toBeVisible()
    expect((await buyer.reload()).status()).toBe(404)
    await expect(buyer.getByText('no longer valid')).toBeVisible()
  })
})
