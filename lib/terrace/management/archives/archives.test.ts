import { buffer } from 'node:stream/consumers'
import { gunzipSync } from 'node:zlib'
import fc from 'fast-check'
import { beforeAll, expect } from 'vitest'
import { isolations } from '@/lib/terrace/foundation/db/placement'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { inviteMember } from '@/lib/terrace/identity/invitations/invite-members'
import { listInvitations } from '@/lib/terrace/identity/invitations/list-invitations'
import { listMembers } from '@/lib/terrace/identity/members/list-members'
import { removeMember } from '@/lib/terrace/identity/members/manage-members'
import { createRole } from '@/lib/terrace/identity/roles/custom-roles'
import { systemCaller } from '@/lib/terrace/kernel/access/caller'
import { readAuditLog } from '@/lib/terrace/management/audit-log/read-audit-log'
import { examine } from '@/lib/terrace/management/doctor/examine'
import { deleteTenant, purgeTenant } from '@/lib/terrace/management/tenants/delete-tenant'
import { renameTenant } from '@/lib/terrace/management/tenants/rename-tenant'
import { archiveText, edited, restore } from '@/tests/support/archives'
import { codesOf, fresh, makeMember, makeOwner, newEmail, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { addManyRows, addRow, allRowsIn, namesIn } from '@/tests/support/rows'
import { test } from '@/tests/support/stripe/provider-fixture'
import { exportWorkspace } from './own-workspace'

const { sql } = setUpInstallation()
let owner, colleague, archive, before

const stateOf = async (tenant) => {
  const caller = systemCaller(await fresh(tenant))
  return {
    name: caller.tenant.name,
    rows: await allRowsIn(caller.tenant),
    members: valueOf(await listMembers(caller)).data.map(({ email, roles }) => ({ email, roles })),
    invited: valueOf(await listInvitations(caller)).data.map(({ email }) => email),
  }
}

beforeAll(async () => {
  owner = await makeOwner({ isolation: 'pooled', populate: addManyRows(1) })
  await makeOwner({ isolation: 'pooled', populate: addRow('Neighbour') })
  valueOf(await createRole(owner, { name: 'Clerk', permissions: ['audit.read'] }))
  valueOf(await inviteMember(owner, { email: newEmail(), role: 'clerk' }))
  colleague = await makeMember(owner.tenant, 'clerk', 'viewer')
  before = await stateOf(owner.tenant)
  archive = await buffer(valueOf(await exportWorkspace(owner)).content)
})

test("an archive holds no key, no password and none of a neighbour's rows", () => {
  const text = String(gunzipSync(archive))
  expect(text).toContain(colleague.account.email)
  for (const secret of [owner.tenant.placement.dataKey(), 'argon2', 'Neighbour'])
    expect(text).not.toContain(secret)
})

test.each(isolations)(
  'a copy at the %s level has the same contents and the same ids',
  async (isolation) => {
    const copy = valueOf(await restore(archive, { as: `copy-${isolation}`, isolation }))
    const after = await stateOf(copy)
    expect(after).toEqual(before)
    expect(copy.placement.dataKey()).not.toBe(owner.tenant.placement.dataKey())
    expect(valueOf(await readAuditLog(systemCaller(copy), { subject: 'role' })).data).toHaveLength(
      1,
    )
  },
)

test('ids in text and JSON still lead to a copy’s rows, and the tenant’s own is reported', async () => {
  const { tenant } = await makeOwner({ isolation: 'pooled' })
  await withTenant(tenant, async (db) => {
    const { id } = await addRow('Target')(db)
    await addRow(`See ${id}`)(db)
    const event = { action: 'group.created', actorKind: 'system', actorName: 'System' }
    await db.auditEvent.create({ data: { ...event, details: { ids: [id], tenant: tenant.id } } })
  })
  const copy = valueOf(await restore(await archiveText(tenant), { as: 'ids', isolation: 'pooled' }))
  expect(await allRowsIn(copy)).toEqual(await allRowsIn(tenant))
  expect(copy.notes.filter(({ code }) => code === 'restored.namesOriginal')).toMatchObject([
    { params: { table: 'audit_events', id: tenant.id } },
  ])

  await withTenant(copy, (db) => db.storedFile.deleteMany())
  expect(await namesIn(tenant)).toHaveLength(2)
})

test('a tenant that exists is put back, but only when that is agreed', async () => {
  await withTenant(owner.tenant, (db) => db.storedFile.deleteMany())
  await withTenant(owner.tenant, addRow('Added since'))
  valueOf(await removeMember(owner, { id: colleague.memberId }))
  valueOf(await renameTenant(owner, { name: 'Changed' }))
  await makeMember(owner.tenant, 'admin')
  valueOf(await deleteTenant(owner))

  expect(codesOf(await restore(archive, { mayReplace: async () => false }))).toEqual([
    'archive.wouldReplace',
  ])
  expect(valueOf(await restore(archive))).toMatchObject({ id: owner.tenant.id, status: 'active' })
  expect(await stateOf(owner.tenant)).toEqual(before)
})

test('a tenant that was purged comes back with its ids and its level, also from an unpacked file', async () => {
  valueOf(await deleteTenant(owner))
  await purgeTenant(owner.tenant.id, owner)
  const unpacked = Buffer.from(`\uFEFF${String(gunzipSync(archive)).replaceAll('\n', '\r\n')}`)
  const { slug, placement, notes } = valueOf(await restore(unpacked))
  expect([slug, placement.isolation]).toEqual([owner.tenant.slug, 'pooled'])
  expect(notes.at(-1)).toEqual({
    code: 'restored.override',
    params: { name: 'isolation', value: 'pooled' },
  })
  expect(await stateOf(owner.tenant)).toEqual(before)
})

test('an archive that is damaged anywhere is refused, with nothing changed', async () => {
  const text = gunzipSync(archive)
  const [{ count }] = await sql('SELECT count(*) FROM control.audit_events')
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(archive, text),
      fc.nat(),
      fc.boolean(),
      async (bytes, number, isCut) => {
        const at = 10 + (number % (bytes.length - 20))
        const damaged = Buffer.from(bytes.subarray(0, isCut ? at : undefined))
        if (!isCut) damaged[at] ^= 0x10
        expect(codesOf(await restore(damaged))).toEqual([expect.stringMatching(/^archive\./)])
      },
    ),
    { numRuns: 60 },
  )
  expect(await sql('SELECT count(*) FROM control.audit_events')).toEqual([{ count }])
  expect(await stateOf(owner.tenant)).toEqual(before)
})

test.each([
  ['', 'archive.unknown'],
  ['name,email', 'archive.unknown'],
  ['{"format":"terrace-archive","version":99}', 'archive.tooNew'],
])('the file %j is refused as %s', async (text, code) => {
  expect(codesOf(await restore(Buffer.from(text)))).toEqual([code])
})

test('a row that the tables refuse leaves the tenant as it was', async () => {
  const resealed = edited(String(gunzipSync(archive)), (lines) =>
    lines.splice(lines.findIndex(({ name }) => name === 'stored_files') + 1, 1),
  )

  for (const as of [undefined, 'broken'])
    expect(codesOf(await restore(resealed, { as }))).toEqual(['archive.badRow'])
  expect(await stateOf(owner.tenant)).toEqual(before)
  expect(await examine()).toEqual([])
})
