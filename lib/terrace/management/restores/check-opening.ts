import { Readable } from 'node:stream'
import { fail, failAll, failField, ok, type Result } from '@/lib/terrace/foundation/results/result'
import type { Header } from '@/lib/terrace/management/archives/format'
import { migrationsOf } from '@/lib/terrace/management/archives/load-archive'
import { BadArchive, readArchive } from '@/lib/terrace/management/archives/read-archive'
import { checkSlug } from '@/lib/terrace/management/provisioning/check-slug'
import { findTenant } from '@/lib/terrace/tenancy/tenants/tenant'
import type { RestoreRequest } from './restore'

async function checkTarget({ tenant }: Header, { as, confirm }: RestoreRequest): Promise<Result> {
  if (as) return ok()
  const existing = await findTenant({ id: tenant.id })
  if (!existing) {
    const { slug } = tenant
    return (await checkSlug(slug)).ok ? ok() : failField('as', 'archive.slugTaken', { slug })
  }
  const { slug, name } = existing
  return confirm === slug ? ok() : failField('confirm', 'archive.confirm', { slug, name })
}

/** Refuses what the first part shows to be in vain, before the rest is sent. The restore checks it all again. */
export async function checkOpening(
  first: Uint8Array,
  isWhole: boolean,
  request: RestoreRequest,
): Promise<Result> {
  try {
    for await (const part of readArchive(() => Readable.from([first]))) {
      if (!('header' in part)) break
      migrationsOf(part.header)
      return await checkTarget(part.header, request)
    }
    return fail('archive.unknown')
  } catch (error) {
    if (!(error instanceof BadArchive)) throw error
    // A header that names very many people goes on in the next part.
    return error.problem.code === 'archive.cutShort' && !isWhole ? ok() : failAll([error.problem])
  }
}
