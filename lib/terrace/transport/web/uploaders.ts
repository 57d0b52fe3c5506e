// Who may put a form's files in the bucket: only someone who may run the form's operation.

import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import type { Permission } from '@/lib/terrace/kernel/access/permissions'
import { requireAccess } from '@/lib/terrace/kernel/audit/refusals'
import { MAX_BODY } from '@/lib/terrace/kernel/files/direct-protocol'
import type { Uploader } from '@/lib/terrace/kernel/files/staged-uploads'
import type { OperatorOperation } from '@/lib/terrace/kernel/operations/operator-operation'
import { currentVisitor } from './current-visitor'
import { sendingMember, sendingOperator } from './form-sender'

export async function memberUploader(needs: { permission: Permission }): Promise<Result<Uploader>> {
  const sender = await sendingMember()
  if (!sender.ok) return sender
  const caller = sender.value
  const allowed = await requireAccess(caller, needs.permission)
  if (!allowed.ok) return allowed
  const { actor, session, tenant } = caller
  // Not the account: a member who came through SSO has none.
  return ok({ userId: actor.id ?? session.id, tenantId: tenant.id })
}

/** Strangers get no way to write to the bucket. */
export function noUploader(): Promise<Result<Uploader>> {
  return Promise.resolve(fail('request.tooBig', { megabytes: MAX_BODY.megabytes }))
}

export async function visitorUploader(): Promise<Result<Uploader>> {
  const { session } = await currentVisitor()
  return session ? ok({ userId: session.account.id }) : noUploader()
}

export async function operatorUploader({
  operatorPermission,
}: OperatorOperation<unknown>): Promise<Result<Uploader>> {
  const sender = await sendingOperator()
  if (!sender.ok) return sender
  return sender.value.permissions.has(operatorPermission) ? visitorUploader() : fail('forbidden')
}
