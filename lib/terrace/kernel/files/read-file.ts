import type { Placed } from '@/lib/terrace/foundation/db/placement'
import { type Models, withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { bucket } from './bucket'
import type { Upload } from './upload'

type Stored = Omit<Upload, 'bytes'> & { id: string; size: number; chunks: { bytes: Uint8Array }[] }

export const objectKey = (tenantId: string, fileId: string): string => `${tenantId}/${fileId}`

export function findStored(
  tenant: Placed,
  where: Models.StoredFileWhereInput,
): Promise<Stored | null> {
  const include = { chunks: { orderBy: { position: 'asc' } } } as const
  return withTenant(tenant, (db) => db.storedFile.findFirst({ where, include }), { readOnly: true })
}

export const isInBucket = ({ size, chunks }: Stored): boolean => size > 0 && chunks.length === 0

export function readObject(tenantId: string, fileId: string): Promise<Uint8Array> {
  const store = bucket()
  if (!store) throw new SetupError('Some files are in a bucket, and S3_URL is not set.')
  return store.get(objectKey(tenantId, fileId))
}

export async function readFileOf(
  tenant: Placed,
  where: Models.StoredFileWhereInput,
): Promise<Upload | undefined> {
  const file = await findStored(tenant, where)
  if (!file) return undefined
  const bytes = isInBucket(file)
    ? await readObject(tenant.id, file.id)
    : Buffer.concat(file.chunks.map(({ bytes }) => bytes))
  return { name: file.name, type: file.type, bytes }
}
