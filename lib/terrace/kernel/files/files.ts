import type { TenantDb } from '@/lib/terrace/foundation/db/with-tenant'
import type { Enqueue } from '@/lib/terrace/foundation/queue/job'
import { bucket } from './bucket'
import { syncFile } from './sync-files'
import { chunksOf, type Upload } from './upload'

// An upload commits with its operation, as rows. With a bucket, a job then moves the bytes there.

export type Files = {
  /** Give the operation `limit: 'storage'`, so that it counts against the plan. */
  add: (upload: Upload) => Promise<{ id: string }>
  remove: (id: string) => Promise<void>
}

export function filesIn(db: TenantDb, enqueue: Enqueue): Files {
  return {
    async add({ bytes, ...file }) {
      const { id } = await db.storedFile.create({ data: { ...file, size: bytes.length } })
      for (const chunk of chunksOf(bytes)) {
        await db.$executeRaw`INSERT INTO file_chunks (file_id, position, bytes) VALUES (${id}::uuid, ${chunk.position}, ${chunk.bytes})`
      }
      if (bucket()) await enqueue(syncFile, { id })
      return { id }
    },
    async remove(id) {
      await db.storedFile.deleteMany({ where: { id } })
      if (bucket()) await enqueue(syncFile, { id })
    },
  }
}
