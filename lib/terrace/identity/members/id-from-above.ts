import { cached } from '@/lib/terrace/foundation/db/cached'
import { control } from '@/lib/terrace/foundation/db/control'

/**
 * The id in a tenant of an account that enters it as a member of one above. That is the id which it
 * has had here, or else `idAbove`. Its name is noted here, so that it outlasts the tree.
 */
export const idFromAbove = cached({
  name: 'idFromAbove',
  tags: (tenantId: string, _accountId: string, _email: string, _name: string, _idAbove: string) => [
    `members:${tenantId}`,
  ],
  async load(tenantId, accountId, email, name, idAbove) {
    const deactivated = await control().member.findFirst({
      where: { tenantId, OR: [{ accountId }, { accountId: null, email }] },
      orderBy: { accountId: 'asc' },
    })
    if (deactivated) return deactivated.publicId

    const known = await control().nonMember.findFirst({
      where: { tenantId, accountId },
      orderBy: { publicId: 'asc' },
    })
    const key = { tenantId, publicId: known?.publicId ?? idAbove }
    if (known?.name !== name) {
      await control().nonMember.upsert({
        where: { tenantId_publicId: key },
        create: { ...key, name, accountId },
        update: { name, accountId },
      })
    }
    return key.publicId
  },
})
