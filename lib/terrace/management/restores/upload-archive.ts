import { z } from 'zod'
import { control, withControl } from '@/lib/terrace/foundation/db/control'
import { line, optional, text } from '@/lib/terrace/foundation/input/fields'
import { addJob } from '@/lib/terrace/foundation/queue/enqueue'
import { fail, failAll, ok } from '@/lib/terrace/foundation/results/result'
import { operatorOperation } from '@/lib/terrace/kernel/operations/operator-operation'
import { placeInput } from '@/lib/terrace/management/console/manage-tenants'
import { checkSlug } from '@/lib/terrace/management/provisioning/check-slug'
import { checkOpening } from './check-opening'
import { PART_BYTES, type RestoreRequest } from './restore'
import { runRestores } from './run-restores'

const permission = 'operator.manage'

export const beginUpload = operatorOperation({
  permission,
  input: placeInput.extend({
    fileName: line(255),
    bytes: z.coerce.number().int().min(0),
    as: optional(text(100)),
    confirm: optional(text(100)),
  }),
  async run({ actor, ip }, { fileName, bytes, as, confirm, ...place }) {
    if (bytes === 0) return fail('archive.empty')
    const free = as ? await checkSlug(as) : ok()
    if (!free.ok) return failAll(free.problems.map((each) => ({ ...each, field: 'as' })))

    const request: RestoreRequest = {
      source: { actor, ip },
      place,
      as: as ?? undefined,
      confirm: confirm?.toLowerCase(),
    }
    const { id } = await control().restore.create({
      data: { fileName, bytes, request, step: 'uploading', total: bytes },
    })
    return ok({ id, partBytes: PART_BYTES })
  },
})

/** Parts come in order, and the last queues the restore. One that is sent again changes nothing. */
export const uploadPart = operatorOperation({
  permission,
  input: z.object({
    id: z.uuid(),
    number: z.coerce.number().int().min(0),
    content: z.instanceof(Uint8Array),
  }),
  async run({ actor }, { id, number, content }) {
    const upload = await control().restore.findUnique({ where: { id } })
    if (!upload) return fail('archive.uploadEnded')
    const request = upload.request as RestoreRequest
    // The restore is recorded in the name of whoever began the upload.
    if (request.source.actor.id !== actor.id) return fail('forbidden')

    const start = number * PART_BYTES
    const end = Math.min(start + PART_BYTES, upload.bytes)
    if (upload.step !== 'uploading' || start < upload.done) return ok()
    if (start > upload.done || content.length !== end - start) return fail('archive.partMissing')

    const isLast = end === upload.bytes
    const checked = number === 0 ? await checkOpening(content, isLast, request) : ok()
    if (!checked.ok) {
      await control().restore.deleteMany({ where: { id } })
      return checked
    }
    return withControl(async (db) => {
      const { count } = await db.restore.updateMany({
        where: { id, step: 'uploading', done: start },
        data: isLast ? { step: 'queued', done: 0 } : { done: end },
      })
      if (count === 0)
        return (await db.restore.count({ where: { id } })) ? ok() : fail('archive.uploadEnded')
      await db.$executeRaw`
        INSERT INTO control.restore_parts (restore_id, number, content) VALUES (${id}::uuid, ${number}, ${content})`
      if (isLast) await addJob(db, runRestores.name, { payload: null })
      return ok()
    })
  },
})

export const cancelUpload = operatorOperation({
  permission,
  input: z.object({ id: z.uuid() }),
  async run(_, { id }) {
    await control().restore.deleteMany({ where: { id, step: 'uploading' } })
    return ok()
  },
})
