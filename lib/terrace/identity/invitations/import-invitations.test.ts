import { expect, test } from 'vitest'
import { control } from '@/lib/terrace/foundation/db/control'
import { makeMember, makeOwner, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { importInvitations } from './import-invitations'
import { inviteMember } from './invite-members'
import { getSeats, listInvitations } from './list-invitations'

setUpInstallation()

const run = async (caller, text, more = {}) =>
  valueOf(await importInvitations(caller, { file: Buffer.from(text), ...more }))
const verdicts = ({ rows }) => rows.map(({ line, role, problem }) => [line, role, problem?.code])

test('each row gets a verdict, and the preview sends nothing', async () => {
  const owner = await makeOwner()
  const admin = await makeMember(owner.tenant, 'admin')
  valueOf(await inviteMember(owner, { email: 'waiting@example.com', role: 'member' }))
  const list = [
    'Email,Name,Role',
    'a@example.com,First Person,VIEWER',
    'b@example.com,,',
    'A@example.com,,',
    `${owner.account.email},,`,
    'waiting@example.com,,',
    'c@example.com,,Wizard',
    'd@example.com,,Owner',
    'nonsense,Somebody,',
  ].join('\n')

  const preview = await run(admin, list, { dryRun: true })
  expect(verdicts(preview)).toEqual([
    [2, 'viewer', undefined],
    [3, 'member', undefined],
    [4, 'member', 'invitation.repeated'],
    [5, 'member', 'invitation.alreadyMember'],
    [6, 'member', 'invitation.alreadyInvited'],
    [7, 'Wizard', 'role.unknown'],
    [8, 'owner', 'role.beyondYours'],
    [9, 'member', 'list.badAddress'],
  ])
  expect(valueOf(await getSeats(owner)).invited).toBe(1)

  expect(await run(admin, list)).toEqual({ rows: preview.rows, invited: 2, dryRun: false })
  expect(valueOf(await listInvitations(owner)).data).toContainEqual(
    expect.objectContaining({ email: 'a@example.com', name: 'First Person', role: 'viewer' }),
  )
  expect((await run(admin, list)).invited).toBe(0)
})

test('rows get the free seats in their order', async () => {
  const sent = await run(
    await makeOwner({ plan: 'free' }),
    'a@example.com\nb@example.com\nc@example.com',
  )
  expect(sent.rows.map(({ problem }) => problem?.code)).toEqual([
    undefined,
    undefined,
    'plan.noSeatLeft',
  ])
})

test('the largest list is invited whole, and its mail gives way to other jobs', async () => {
  const owner = await makeOwner({ plan: 'enterprise', isolation: 'schema' })
  const list = Array.from({ length: 10_000 }, (_, i) => `person${i}@example.com`).join('\n')
  expect((await run(owner, list)).invited).toBe(10_000)
  expect(valueOf(await getSeats(owner)).invited).toBe(10_000)
  const [{ count }] = await control()
    .$queryRaw`SELECT count(*)::int FROM graphile_worker.jobs WHERE priority > 2`
  expect(count).toBe(9999)
})
