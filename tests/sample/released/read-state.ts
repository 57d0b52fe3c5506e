import { getAttachment } from '@/lib/invoicing/attachments'
import { listCustomers } from '@/lib/invoicing/customers'
import { getInvoice, listInvoices } from '@/lib/invoicing/read-invoices'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { listMembers } from '@/lib/terrace/identity/members/list-members'
import { systemCaller } from '@/lib/terrace/kernel/access/caller'
import { valueOf } from '@/tests/support/factories'

/** Every row, with each value as PostgreSQL prints it. `columns` lists them by table. */
export const readRows = (tenant, columns) =>
  withTenant(tenant, async (db) => {
    await db.$executeRaw`SET LOCAL TimeZone = 'UTC'`
    const rows = {}
    for (const [table, names] of Object.entries(columns)) {
      const found = await db.$queryRawUnsafe(`SELECT (${names.join()})::text AS row FROM ${table}`)
      rows[table] = found.map(({ row }) => row).sort()
    }
    return rows
  })

/** What the operations answer, as JSON. */
export async function readAnswers(tenant) {
  const ask = async (operation, input?) => valueOf(await operation(systemCaller(tenant), input))
  const invoices = []
  const files = []
  for (const { id } of (await ask(listInvoices)).data) {
    // Whether an invoice is overdue depends on the day.
    invoices.push({ ...(await ask(getInvoice, { id })), isOverdue: undefined })
  }
  for (const { id } of invoices.flatMap(({ attachments }) => attachments)) {
    const { name, bytes } = await ask(getAttachment, { id })
    files.push({ name, hex: Buffer.from(bytes).toString('hex') })
  }
  const customers = (await ask(listCustomers)).data
  const members = (await ask(listMembers)).data
    .map(({ email, roles }) => `${email}: ${roles.join()}`)
    .sort()
  return JSON.parse(JSON.stringify({ customers, invoices, files, members }))
}
