import { expect, test } from 'vitest'
import { DAY, fromNow } from '@/lib/terrace/foundation/core/time'
import { inviteMember } from '@/lib/terrace/identity/invitations/invite-members'
import { setOptions } from '@/lib/terrace/management/options/set-options'
import { setReplyAddress } from '@/lib/terrace/management/reply-address/manage-reply-address'
import { fresh, makeOwner, newEmail, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { addManyRows } from '@/tests/support/rows'
import { getOnboarding, hideOnboarding } from './onboarding'

setUpInstallation()

const stepsOf = async (owner, changes = {}) =>
  valueOf(await getOnboarding({ ...owner, tenant: { ...(await fresh(owner.tenant)), ...changes } }))
const leftFor = async (owner) =>
  (await stepsOf(owner)).filter(({ isDone }) => !isDone).map(({ name }) => name)

test('steps are ticked off as they are done, and then the greeting goes', async () => {
  const owner = await makeOwner({ populate: addManyRows(1) })
  expect(await leftFor(owner)).toEqual(['invite', 'brand', 'replies'])
  valueOf(await inviteMember(owner, { email: newEmail(), role: 'viewer' }))
  expect(await leftFor(owner)).toEqual(['brand', 'replies'])
  valueOf(await setOptions(owner, { accent: '#123456' }))
  expect(await leftFor(owner)).toEqual(['replies'])
  valueOf(await setReplyAddress(owner, { email: owner.account.email }))
  expect(await stepsOf(owner)).toEqual([])
})

test('a workspace that is old, or has hidden them, shows none', async () => {
  const owner = await makeOwner()
  expect(new Set((await stepsOf(owner)).map(({ isDone }) => isDone))).toEqual(new Set([false]))
  expect(await stepsOf(owner, { createdAt: fromNow(-31 * DAY) })).toEqual([])
  valueOf(await hideOnboarding(owner))
  expect(await stepsOf(owner)).toEqual([])
})
