import { z } from 'zod'
import { membersFor } from '@/lib/access/memberships'
import { control } from '@/lib/db/control'
import { byName, mapPage } from '@/lib/operations/paging'
import { ok } from '@/lib/operations/result'
import { accountOperation } from '@/lib/operations/visitor-operation'
import { planOf } from '@/lib/plans/plan'
import { purgeDate } from '@/lib/tenants/delete-tenant'
import { whole } from '@/lib/tenants/tenant'

export const listWorkspaces = accountOperation({
  input: z.object(byName.input),
  async run({ signIn }, input) {
    const mine = membersFor(signIn.account)
    const page = await byName.page(input, (window) =>
      control().tenant.findMany({
        ...window,
        where: { AND: [window.where, { ...whole, members: { some: mine } }] },
        select: {
          id: true,
          slug: true,
          name: true,
          plan: true,
          status: true,
          deletedAt: true,
          primaryDomain: true,
          members: { where: mine, select: { roles: { select: { role: true } } } },
        },
      }),
    )
    return ok(
      mapPage(page, (tenant) => ({
        id: tenant.id,
        slug: tenant.slug,
        status: tenant.status,
        primaryDomain: tenant.primaryDomain,
        /** Set where it was deleted by itself, and not with a workspace above it. */
        purgeAt: tenant.deletedAt && purgeDate(tenant.deletedAt),
        canRecover: tenant.members.some(({ roles }) =>
          roles.some(({ role }) => role.permissions.includes('workspace.own')),
        ),
        name: tenant.name,
        plan: planOf(tenant).name,
        roles: tenant.members.flatMap(({ roles }) => roles.map(({ role }) => role.name)),
      })),
    )
  },
})
