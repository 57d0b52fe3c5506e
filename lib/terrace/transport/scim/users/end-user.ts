import type { Control } from '@/lib/terrace/foundation/db/control'
import { problemsOf } from '@/lib/terrace/foundation/results/result'
import { endMembership } from '@/lib/terrace/identity/members/leaving'
import { withPublicId } from '@/lib/terrace/identity/members/member'
import type { ControlContext } from '@/lib/terrace/kernel/operations/control-operation'
import { notFound, orRefuse } from '../refusal'

export async function findUser(
  { db, tenant }: ControlContext,
  id: string,
): Promise<Control.MemberModel> {
  const user = await db.member.findUnique({ where: withPublicId(tenant, id) })
  if (!user) throw notFound()
  return user
}

export async function endUser(
  context: ControlContext,
  id: string,
  how: 'deactivated' | 'removed',
): Promise<void> {
  const user = await findUser(context, id)
  const ended = await endMembership(context, user, how)
  // Directories repeat a deactivation, also of those who outrank the key.
  const isRepeat = how === 'deactivated' && !user.isActive
  if (!isRepeat || problemsOf(ended)[0]?.code !== 'member.outranksYou') orRefuse(ended)
}
