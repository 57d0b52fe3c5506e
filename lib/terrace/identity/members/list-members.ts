import { z } from 'zod'
import { byId, containing, text } from '@/lib/terrace/foundation/input/fields'
import { mapPage, oldestFirst } from '@/lib/terrace/foundation/input/paging'
import { fail, ok } from '@/lib/terrace/foundation/results/result'
import { knownRoles } from '@/lib/terrace/kernel/access/roles'
import { controlQuery } from '@/lib/terrace/kernel/operations/control-operation'
import { memberFields, type MemberRow, toMember, withPublicId } from './member'

export const listMembers = controlQuery({
  permission: 'members.read',
  input: z.object({ ...oldestFirst.input, query: text(200).default('') }),
  async run(context, { query, ...input }) {
    const matches = query ? { OR: [{ name: containing(query) }, { email: containing(query) }] } : {}
    const page = await oldestFirst.page(input, (window) =>
      context.db.member.findMany({
        ...window,
        where: { AND: [window.where, matches, { tenantId: context.tenant.id }] },
        select: { ...memberFields, roles: { select: { roleId: true } } },
      }),
    )
    const known = await knownRoles(context.tenant)
    const held = (links: { roleId: string }[]): MemberRow['roles'] =>
      known.filter(({ id }) => links.some(({ roleId }) => roleId === id)).map((role) => ({ role }))
    return ok(mapPage(page, (row) => toMember(context, { ...row, roles: held(row.roles) })))
  },
})

export const getMember = controlQuery({
  permission: 'members.read',
  input: byId,
  async run(context, { id }) {
    const where = withPublicId(context.tenant, id)
    const row = await context.db.member.findUnique({ where, select: memberFields })
    return row ? ok(toMember(context, row)) : fail('notFound')
  },
})
