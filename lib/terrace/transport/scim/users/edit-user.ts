import { isDeepStrictEqual } from 'node:util'
import { normaliseEmail } from '@/lib/terrace/foundation/core/email'
import type { Control } from '@/lib/terrace/foundation/db/control'
import type { ControlContext } from '@/lib/terrace/kernel/operations/control-operation'
import { taken } from '../refusal'
import { spellingsOf, withUserName } from './logins'
import { type Profile, toFields, userNameOf } from './profile'

export function store(
  { db, tenant }: ControlContext,
  id: string,
  { attributes, ...columns }: Profile & { ssoSubject?: null },
): Promise<Control.MemberModel> {
  return db.member.update({
    where: { id, tenantId: tenant.id },
    data: { ...columns, attributes: attributes as Control.JsonObject },
  })
}

export async function checkUserNameIsFree(
  { db, tenant }: ControlContext,
  userName: string,
  id?: string,
): Promise<void> {
  const where = { tenantId: tenant.id, id: { not: id }, ...withUserName(userName) }
  if (await db.member.count({ where })) throw taken(`Another user has the userName ${userName}.`)
}

export function findByEmail(
  { db, tenant }: ControlContext,
  email: string,
): Promise<Control.MemberModel | null> {
  return db.member.findUnique({ where: { tenantId_email: { tenantId: tenant.id, email } } })
}

/** Two users may share a mailbox, as a person and their admin login do. The later goes by its userName. */
export async function spareEmail(
  context: ControlContext,
  wanted: Profile,
  id?: string,
): Promise<string> {
  const email = normaliseEmail(userNameOf(wanted))
  const holder = email && (await findByEmail(context, email))
  if (email && (!holder || holder.id === id)) return email
  throw taken(`Another user has the email address ${wanted.email}.`)
}

/** Sending a userName in another spelling is no edit. */
export function isSame(before: Profile, after: Profile): boolean {
  const [was, is] = [before, after].map((each) => ({ ...toFields(each), userName: undefined }))
  return spellingsOf(userNameOf(after)).includes(userNameOf(before)) && isDeepStrictEqual(was, is)
}

export async function editUser(
  context: ControlContext,
  before: Control.MemberModel,
  wanted: Profile,
): Promise<void> {
  const { id, ssoSubject } = before
  const userName = userNameOf(wanted)
  if (userName !== before.userName) await checkUserNameIsFree(context, userName, id)

  const isTaken = wanted.email !== before.email && (await findByEmail(context, wanted.email))
  const email = isTaken ? await spareEmail(context, wanted, id) : wanted.email
  const after = { ...wanted, email }

  // A NameID that is one of the logins changes with it, and would then be refused as a stranger's.
  const subject = ssoSubject?.toLowerCase()
  const isRenamed =
    (subject === userNameOf(before) && subject !== userName) ||
    (subject === before.email && subject !== email)

  if (isDeepStrictEqual({ ...before, ...after }, before)) return
  await store(context, id, { ...after, ...(isRenamed && { ssoSubject: null }) })
  if (email !== before.email || !isSame(before, after))
    await context.record('member.updated', { email })
}
