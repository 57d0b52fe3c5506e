import { control } from '@/lib/terrace/foundation/db/control'
import { OWNER } from '@/lib/terrace/kernel/access/roles'

export async function ownerEmails(tenantId: string): Promise<string[]> {
  const owners = await control().member.findMany({
    where: { tenantId, isActive: true, roles: { some: { role: OWNER } } },
    select: { email: true },
  })
  return owners.map(({ email }) => email)
}
