// Tenant data for the platform's tests. It lives in the platform's own tables, so that the tests
// hold whatever product is built on top.

import { randomUUID } from 'node:crypto'
import { addSampleData } from '@/config/demo'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { ok } from '@/lib/terrace/foundation/results/result'
import { uploadInput } from '@/lib/terrace/kernel/files/upload'
import { tenantOperation } from '@/lib/terrace/kernel/operations/tenant-operation'

const type = 'text/plain'

/** The work of adding one row with this name: an empty file. */
export const addRow = (name) => (db) => db.storedFile.create({ data: { name, type, size: 0 } })

/** Leaves out the rows of `addManyRows`. */
export const readNames = async (db) =>
  (await db.storedFile.findMany({ where: { purpose: null } })).map(({ name }) => name)

export const namesIn = (tenant) => withTenant(tenant, readNames, { readOnly: true })

/** The work of adding rows that refer to each other, and the product's demo data. */
export const addManyRows = (seed) => async (db) => {
  const files = Array.from({ length: 30 }, (_, i) => ({
    ...{ id: randomUUID(), name: `File ${seed}.${i}`, type, size: 2, purpose: 'filler' },
    createdAt: new Date(Date.UTC(2020, 0, i + 1) + 123),
  }))
  await db.storedFile.createMany({ data: files })
  await db.fileChunk.createMany({
    data: files.map(({ id }, i) => ({ fileId: id, position: 0, bytes: Buffer.from([seed, i]) })),
  })
  await addSampleData(db, seed)
}

/** Every row of every table, as a sorted list of text, without the data key. */
export function allRowsIn(tenant) {
  return withTenant(tenant, async (db) => {
    const tables = await db.$queryRaw`
      SELECT relname::text AS name FROM pg_class WHERE relrowsecurity AND pg_table_is_visible(oid)`
    const selects = tables.map(
      ({ name }) => `SELECT '${name} ' || (to_jsonb(t) - 'data_key')::text AS row FROM "${name}" t`,
    )
    return (await db.$queryRawUnsafe(selects.join(' UNION ALL '))).map(({ row }) => row).sort()
  })
}

/** The platform records nothing in a tenant's own tables, so tests borrow one of its actions. */
export const ADDED = 'group.created'

/** A write as a product would define it. */
export const addFile = tenantOperation({
  permission: 'workspace.manage',
  limit: 'storage',
  input: uploadInput,
  async run({ files, record }, { file, fileName: name }) {
    const { id } = await files.add({ name, type, bytes: file })
    await record(ADDED, { id, name })
    return ok({ id })
  },
})

export const addNamed = (caller, fileName) => addFile(caller, { fileName, file: Buffer.alloc(0) })

/** Finds the triggers and the notes of a move. */
export const TRACKING_LEFT = `SELECT tgname FROM pg_trigger WHERE tgname = '_note_change' UNION ALL SELECT key FROM terrace.changes`
