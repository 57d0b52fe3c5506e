import { createHmac } from 'node:crypto'
import { DAY, MEGABYTE, type Upload } from '@/lib/terrace'
import { dateFormat } from '@/lib/terrace/client'
import { tenantJob, type TenantJobContext } from '@/lib/terrace/jobs'
import { type Invoice, readInvoice, today } from './invoice'
import { addLink } from './invoice-links'
import { formatMoney } from './money'

/** Encoded, this fits in Postmark's 10 MB. Files past it are named, and not attached. */
const MAIL_BYTES = 7 * MEGABYTE

/** Signed, so that the payment page can trust the amount. */
function paymentLink(
  { options, secret }: TenantJobContext,
  { reference, total, currency }: Invoice,
): string | undefined {
  if (!options.paymentUrl) return undefined
  const url = new URL(options.paymentUrl)
  const values = { reference: reference ?? '', total, currency }
  for (const [name, value] of Object.entries(values)) url.searchParams.set(name, value)
  const key = secret('paymentSecret')
  if (key)
    url.searchParams.set(
      'signature',
      createHmac('sha256', key).update(Object.values(values).join('\n')).digest('hex'),
    )
  return url.href
}

async function readAttachments(
  { readFile }: TenantJobContext,
  { attachments }: Invoice,
): Promise<{ files: Upload[]; leftOut: string[] }> {
  const found = { files: [] as Upload[], leftOut: [] as string[] }
  let bytes = 0
  for (const { id, name, size } of attachments) {
    const file = bytes + size <= MAIL_BYTES && (await readFile(id))
    if (file) bytes += size
    if (file) found.files.push(file)
    else found.leftOut.push(name)
  }
  return found
}

export const mailInvoice = tenantJob({
  name: 'mail.invoice',
  async run(context, { id, isReminder }: { id: string; isReminder?: boolean }) {
    const { read, write, mail, options, workspaceName } = context
    const [found, customer] = await read(
      async (db) =>
        [
          await readInvoice({ db, options }, id),
          await db.customer.findFirst({ where: { invoices: { some: { id } } } }),
        ] as const,
    )
    if (!found.ok || !customer?.email) return
    const invoice = found.value
    const isPaid = invoice.status === 'PAID'
    if (invoice.status === 'VOID' || (isReminder && isPaid)) return

    const { files, leftOut } = await readAttachments(context, invoice)
    const payUrl = isPaid ? undefined : paymentLink(context, invoice)
    const viewUrl = await write((unit) => addLink(unit, id))
    const kind = isReminder ? 'mail.reminder' : isPaid ? 'mail.paidInvoice' : 'mail.invoice'
    await mail(customer.email, ({ t, locale }) => {
      const money = (amount: string): string => formatMoney(locale, amount, invoice.currency)
      const dueOn = dateFormat(locale, { dateStyle: 'long', timeZone: 'UTC' }).format(
        new Date(invoice.dueOn),
      )
      const values = {
        workspace: workspaceName,
        number: invoice.reference ?? '',
        total: money(invoice.total),
        dueOn,
      }
      return {
        subject: t(`${kind}.subject`, values),
        paragraphs: [t(`${kind}.body`, values), ...(invoice.note ? [invoice.note] : [])],
        rows: [
          ...invoice.lines.map(({ quantity, description, amount }): [string, string] => [
            `${Number(quantity).toLocaleString(locale)} × ${description}`,
            money(amount),
          ]),
          [t('invoices.total'), values.total],
        ],
        action: {
          label: t(payUrl ? 'mail.invoice.pay' : 'mail.invoice.view'),
          url: payUrl ?? viewUrl,
        },
        attachments: files,
        footnote: [
          leftOut.length > 0 && t('mail.invoice.leftOut', { names: leftOut.join(', ') }),
          payUrl && t('mail.invoice.viewAt', { url: viewUrl }),
        ]
          .filter(Boolean)
          .join(' '),
      }
    })
  },
})

/** One reminder for each invoice that has become overdue in the last month. */
export const remindOverdue = tenantJob({
  name: 'invoices.remind',
  schedule: '0 9 * * *',
  async run({ write, options }) {
    if (!options.overdueReminders) return
    const day = new Date(today(options))
    await write(async ({ db, enqueue }) => {
      const due = await db.invoice.updateManyAndReturn({
        where: {
          status: 'SENT',
          remindedAt: null,
          dueOn: { lt: day, gt: new Date(day.getTime() - 30 * DAY) },
        },
        data: { remindedAt: new Date() },
        select: { id: true },
        limit: 1000,
      })
      for (const { id } of due) await enqueue(mailInvoice, { id, isReminder: true })
    })
  },
})
