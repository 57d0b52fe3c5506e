import { z } from 'zod'
import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { control, withControl } from '@/lib/terrace/foundation/db/control'
import { email, line } from '@/lib/terrace/foundation/input/fields'
import { parseInput } from '@/lib/terrace/foundation/input/parse-input'
import {
  fail,
  failAll,
  ok,
  type Problem,
  type Result,
} from '@/lib/terrace/foundation/results/result'
import { findOrListAccount, personName } from '@/lib/terrace/identity/accounts/accounts'
import { addMember } from '@/lib/terrace/identity/members/add-member'
import { findRole } from '@/lib/terrace/identity/members/grants'
import { countSeats, lockMembers } from '@/lib/terrace/identity/members/seats'
import { saveSharedRole, sharedRoleInput } from '@/lib/terrace/identity/roles/shared-roles'
import { systemCaller } from '@/lib/terrace/kernel/access/caller'
import { assignableRoles, sharedRoles } from '@/lib/terrace/kernel/access/roles'
import { inControl } from '@/lib/terrace/kernel/operations/control-operation'
import { newTenantInput } from '@/lib/terrace/management/console/manage-tenants'
import { createTenantFor } from '@/lib/terrace/management/provisioning/create-tenant-for'
import { slugProblem } from '@/lib/terrace/tenancy/tenants/slug'
import { findTenant, findTenants, type Tenant } from '@/lib/terrace/tenancy/tenants/tenant'

const member = z.strictObject({
  email,
  name: personName.optional(),
  roles: z.array(line(100)).min(1).default(['member']),
})

const seedSchema = z.strictObject({
  roles: z.array(sharedRoleInput.strict()).default([]),
  tenants: z
    .array(newTenantInput.extend({ members: z.array(member).default([]) }).strict())
    .default([]),
})

type Seed = z.output<typeof seedSchema>

const MAX_BYTES = 20 * MEGABYTE

function readJsonFile(bytes: Uint8Array): Result<unknown> {
  if (bytes.length > MAX_BYTES) return fail('request.tooBig', { megabytes: MAX_BYTES / MEGABYTE })
  const encoding = { 0xff: 'utf-16le', 0xfe: 'utf-16be' }[bytes[0] ?? 0] ?? 'utf-8'
  try {
    return ok(JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes)))
  } catch (error) {
    return fail('seed.notJson', { reason: messageOf(error) })
  }
}

/** What can be known to be wrong before anything is written. */
async function checkSeed({ roles, tenants }: Seed): Promise<Problem[]> {
  const slugs = new Set((await findTenants()).map(({ slug }) => slug))
  const custom = await control().role.findMany({
    where: { tenant: { slug: { in: tenants.map(({ slug }) => slug) } } },
    select: { key: true },
  })
  const keys = new Set([...(await sharedRoles()), ...roles, ...custom].map(({ key }) => key))

  return tenants.flatMap(({ slug, parent, members }, index) => {
    const at = `tenants.${index}`
    const code = slugProblem(slug)
    const problems: Problem[] = code ? [{ code, field: `${at}.slug` }] : []
    if (parent && !slugs.has(parent))
      problems.push({ code: 'tenant.unknown', params: { slug: parent }, field: `${at}.parent` })
    slugs.add(slug)
    for (const [place, { roles }] of members.entries()) {
      for (const role of roles.filter((key) => !keys.has(key))) {
        problems.push({
          code: 'role.unknown',
          params: { role },
          field: `${at}.members.${place}.roles`,
        })
      }
    }
    return problems
  })
}

/** Returns how many are new. Those who are members already keep the roles that they have. */
function seedMembers(
  tenant: Tenant,
  members: Seed['tenants'][number]['members'],
): Promise<Result<number>> {
  const caller = systemCaller(tenant)
  return inControl(caller, async ({ db, record }) => {
    await lockMembers(db, tenant)
    const choices = await assignableRoles(tenant, db)
    let added = 0
    for (const { email, name, roles: keys } of members) {
      if (await db.member.count({ where: { tenantId: tenant.id, email } })) continue
      const roles = keys.flatMap((key) => findRole(choices, key) ?? [])
      if (roles.length < keys.length) return fail('role.unknown', { role: keys.join(', ') })
      await addMember(db, tenant, await findOrListAccount(db, email, name), roles)
      await record('member.added', { email, roles: roles.map(({ name }) => name).join(', ') })
      added++
    }
    const seats = await countSeats(db, tenant)
    const over = seats.members + seats.invited - seats.limit
    if (added > 0 && over > 0)
      return fail('plan.noSeats', {
        limit: seats.limit,
        free: Math.max(0, added - over),
        needed: added,
      })
    return ok(added)
  })
}

/** Adds what is missing, and so is safe to repeat. It sends no mail and makes no password. */
export async function seedFile(
  bytes: Uint8Array,
): Promise<Result<Record<'roles' | 'tenants' | 'members', number>>> {
  const json = readJsonFile(bytes)
  const seed = json.ok ? parseInput(seedSchema, json.value) : json
  if (!seed.ok) return seed
  const problems = await checkSeed(seed.value)
  if (problems.length > 0) return failAll(problems)

  const counts = { roles: seed.value.roles.length, tenants: 0, members: 0 }
  for (const { key, ...role } of seed.value.roles)
    await withControl((db) => saveSharedRole(db, key, role))
  for (const [index, { owner, parent, members, ...wanted }] of seed.value.tenants.entries()) {
    const existing = await findTenant({ slug: wanted.slug })
    const parentId = parent ? (await findTenant({ slug: parent }))?.id : undefined
    const tenant = existing
      ? ok(existing)
      : await createTenantFor({ email: owner, mail: false }, { ...wanted, parentId })
    const added = tenant.ok ? await seedMembers(tenant.value, members) : tenant
    if (!added.ok)
      return failAll(added.problems.map((problem) => ({ ...problem, field: `tenants.${index}` })))
    counts.tenants += existing ? 0 : 1
    counts.members += added.value
  }
  return ok(counts)
}
