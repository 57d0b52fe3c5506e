// For an account that enters a tenant as a member of one above it.

import { cached } from '@/lib/terrace/foundation/db/cached'
import { control } from '@/lib/terrace/foundation/db/control'
import type { Caller } from '@/lib/terrace/kernel/access/caller'

/** The id that it has had here, if any. */
export const formerId = cached({
  name: 'formerId',
  tags: (tenantId: string, _accountId: string, _email: string) => [`members:${tenantId}`],
  async load(tenantId, accountId, email) {
    const known =
      (await control().member.findFirst({
        where: { tenantId, OR: [{ accountId }, { accountId: null, email }] },
        orderBy: { accountId: 'asc' },
      })) ??
      (await control().nonMember.findFirst({
        where: { tenantId, accountId },
        orderBy: { publicId: 'asc' },
      }))
    return known?.publicId ?? null
  },
})

const noteName = cached({
  name: 'noteName',
  tags: (tenantId: string, _publicId: string, _accountId: string, _name: string) => [
    `members:${tenantId}`,
  ],
  async load(tenantId, publicId, accountId, name) {
    const [key, person] = [
      { tenantId, publicId },
      { name, accountId },
    ]
    // A write empties this cache, so there must be none without a change.
    if (await control().nonMember.count({ where: { ...key, ...person } })) return true
    await control().nonMember.upsert({
      where: { tenantId_publicId: key },
      create: { ...key, ...person },
      update: person,
    })
    return true
  },
})

/** Keeps its name here, so that the name outlasts the tree. Call it only once they are let in. */
export async function noteIfFromAbove({ tenant, actor, memberId }: Caller): Promise<void> {
  if (!memberId && actor.memberId && actor.id)
    await noteName(tenant.id, actor.memberId, actor.id, actor.name)
}
