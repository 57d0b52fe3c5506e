import { z } from 'zod'
import type { Caller } from '@/lib/access/caller'
import { holdsAllOf } from '@/lib/access/grants'
import type { Control } from '@/lib/db/control'
import { countSeats } from '@/lib/members/seats'
import { controlQuery } from '@/lib/operations/control-operation'
import { noInput } from '@/lib/operations/fields'
import { mapPage, newestFirst } from '@/lib/operations/paging'
import { ok } from '@/lib/operations/result'

export type Invitation = {
  id: string
  email: string
  name: string | null
  /** Its key. */
  role: string
  roleName: string
  expiresAt: Date
  isExpired: boolean
  canManage: boolean
}

export type InvitationRow = Control.InvitationGetPayload<{ include: { role: true } }>

export function toInvitation(caller: Caller, row: InvitationRow): Invitation {
  const { id, email, name, role, expiresAt } = row
  return {
    id,
    email,
    name,
    expiresAt,
    role: role.key,
    roleName: role.name,
    isExpired: expiresAt <= new Date(),
    canManage: holdsAllOf(caller, role),
  }
}

export const listInvitations = controlQuery({
  permission: 'members.manage',
  input: z.object(newestFirst.input),
  async run(context, input) {
    const page = await newestFirst.page(input, (window) =>
      context.db.invitation.findMany({
        ...window,
        where: { AND: [window.where, { tenantId: context.tenant.id, status: 'pending' }] },
        include: { role: true },
      }),
    )
    return ok(mapPage(page, (row) => toInvitation(context, row)))
  },
})

export const getSeats = controlQuery({
  permission: 'members.manage',
  input: noInput,
  run: async ({ db, tenant }) => ok(await countSeats(db, tenant)),
})
