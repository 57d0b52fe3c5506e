import { z } from 'zod'
import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { HOUR } from '@/lib/terrace/foundation/core/time'
import { withControl } from '@/lib/terrace/foundation/db/control'
import { id, noInput } from '@/lib/terrace/foundation/input/fields'
import { failField, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { readFileOf } from '@/lib/terrace/kernel/files/read-file'
import type { Upload } from '@/lib/terrace/kernel/files/upload'
import { compoundOperation } from '@/lib/terrace/kernel/operations/control-operation'
import {
  inTenant,
  tenantOperation,
  type WriteContext,
} from '@/lib/terrace/kernel/operations/tenant-operation'
import { storedOptions } from '@/lib/terrace/tenancy/plans/plan'
import { tenantById } from '@/lib/terrace/tenancy/tenants/directory'
import { cacheOf } from '@/lib/terrace/tenancy/tenants/tenant-cache'
import { storeOptions } from './set-options'

export const MAX_LOGO = 2 * MEGABYTE

const purpose = 'logo'

/** By their first bytes. SVG is left out: it can hold scripts, and mail clients do not show it. */
const signatures: [string, RegExp][] = [
  ['image/png', /^89504e470d0a1a0a/],
  ['image/jpeg', /^ffd8ff/],
  ['image/gif', /^47494638/],
  ['image/webp', /^52494646.{8}57454250/],
]

async function removeFile({ db, files }: WriteContext): Promise<Result> {
  for (const { id } of await db.storedFile.findMany({ where: { purpose } })) await files.remove(id)
  return ok()
}

const replaceFile = tenantOperation({
  permission: 'workspace.manage',
  limit: 'storage',
  input: z.custom<Upload>(),
  async run(context, upload) {
    await removeFile(context)
    return ok(await context.files.add(upload))
  },
})

export const setLogo = compoundOperation({
  permission: 'workspace.manage',
  input: z.object({ file: z.instanceof(Uint8Array) }),
  async run(caller, { file }) {
    if (file.length > MAX_LOGO)
      return failField('file', 'file.tooBig', { megabytes: MAX_LOGO / MEGABYTE })
    const start = Buffer.from(file.subarray(0, 12)).toString('hex')
    const [type] = signatures.find(([, pattern]) => pattern.test(start)) ?? []
    if (!type) return failField('file', 'file.notImage')

    const stored = await replaceFile(caller, { name: purpose, purpose, type, bytes: file })
    if (!stored.ok) return stored
    await withControl((db) =>
      storeOptions(db, caller, { logo: `${caller.tenant.id}/${Date.now()}` }),
    )
    return ok()
  },
})

export const removeLogo = compoundOperation({
  permission: 'workspace.manage',
  input: noInput,
  async run(caller) {
    await withControl((db) => storeOptions(db, caller, { logo: null }))
    return inTenant(caller, removeFile)
  },
})

/** It is public, like the workspace's name. Mail that was sent earlier gets the logo of today. */
export async function readLogo(tenantId: string): Promise<Upload | undefined> {
  const tenant = id.safeParse(tenantId).success
    ? await tenantById(tenantId.toLowerCase())
    : undefined
  const version = tenant && tenant.status !== 'deleted' && storedOptions(tenant.ownOptions).logo
  if (!tenant || typeof version !== 'string') return undefined
  return cacheOf(tenant, () => version).remember('terrace:logo', HOUR, () =>
    readFileOf(tenant, { purpose }),
  )
}
