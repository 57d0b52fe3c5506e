import { byId, fail, fileQuery, ok, tenantOperation, uploadInput } from '@/lib/terrace'
import { readInvoice } from './invoice'

/** They go out with the invoice's mail, which servers refuse if it is much larger. */
const MAX_ATTACHMENTS = 20

export const attachFile = tenantOperation({
  permission: 'invoices.write',
  limit: 'storage',
  input: uploadInput.extend(byId.shape),
  async run({ db, files, record, lock, options }, { id: invoiceId, file, fileName: name }) {
    await lock(`invoice:${invoiceId}`)
    const invoice = await readInvoice({ db, options }, invoiceId)
    if (!invoice.ok) return invoice
    if (invoice.value.attachments.length >= MAX_ATTACHMENTS)
      return fail('invoice.tooManyAttachments', { max: MAX_ATTACHMENTS })

    const { id } = await files.add({ name, type: 'application/octet-stream', bytes: file })
    await db.attachment.create({ data: { invoiceId, fileId: id } })
    await record('invoice.fileAttached', { id: invoiceId, name })
    return ok({ id })
  },
})

export const removeAttachment = tenantOperation({
  permission: 'invoices.write',
  input: byId,
  async run({ db, files, record }, { id }) {
    const attachment = await db.attachment.findFirst({
      where: { fileId: id },
      include: { file: true },
    })
    if (!attachment) return fail('notFound')
    await files.remove(id)
    await record('invoice.fileRemoved', { id: attachment.invoiceId, name: attachment.file.name })
    return ok()
  },
})

export const getAttachment = fileQuery({
  permission: 'invoices.read',
  where: { attachments: { some: {} } },
})
