import { expect, vi } from 'vitest'
import { fromNow, HOUR, MINUTE } from '@/lib/terrace/foundation/core/time'
import { newToken } from '@/lib/terrace/foundation/core/tokens'
import { control } from '@/lib/terrace/foundation/db/control'
import { removeMember, updateMember } from '@/lib/terrace/identity/members/manage-members'
import { makeMember, makeOwner, newEmail, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { rest } from '@/tests/support/rest'
import { test } from '@/tests/support/stripe/provider-fixture'
import { refreshTokens } from './app-tokens'
import { createAppTokens } from './manage-apps'

setUpInstallation()

async function connect(member) {
  const scope = {
    tenantId: member.tenant.id,
    host: 'acme',
    accountId: member.account.id,
    method: 'password',
  }
  const { id } = await control().session.create({
    data: { ...scope, tokenHash: newToken(), expiresAt: fromNow(HOUR) },
  })
  return valueOf(await createAppTokens({ ...member, session: { id, account: member.account } }))
    .tokens
}
const write = async (tenant, { access_token }) =>
  (await rest(tenant, access_token, 'POST', '/invitations', { email: newEmail(), role: 'viewer' }))
    .status

test('a token says nothing of the person, and follows their roles at once', async () => {
  const [owner, other] = [await makeOwner(), await makeOwner()]
  const member = await makeMember(owner.tenant, 'admin')
  const tokens = await connect(member)

  expect(
    Object.keys(JSON.parse(Buffer.from(tokens.access_token.split('.')[1], 'base64url'))).sort(),
  ).toEqual(['aud', 'exp', 'iat', 'sid'])
  expect([await write(owner.tenant, tokens), await write(other.tenant, tokens)]).toEqual([201, 401])
  expect(await refreshTokens(other.tenant, tokens.refresh_token)).toBeUndefined()
  valueOf(await updateMember(owner, { id: member.memberId, roles: ['viewer'] }))
  expect(await write(owner.tenant, tokens)).toBe(403)
  valueOf(await removeMember(owner, { id: member.memberId }))
  expect(await write(owner.tenant, tokens)).toBe(401)
})

test('a token expires, and a second use of a refresh token ends the chain', async () => {
  const owner = await makeOwner()
  vi.setSystemTime(fromNow(-16 * MINUTE))
  const first = await connect(owner).finally(() => vi.useRealTimers())
  expect(await write(owner.tenant, first)).toBe(401)

  const second = await refreshTokens(owner.tenant, first.refresh_token)
  expect(await write(owner.tenant, second)).toBe(201)
  expect(await refreshTokens(owner.tenant, first.refresh_token)).toBeUndefined()
  expect([
    await write(owner.tenant, second),
    await refreshTokens(owner.tenant, second.refresh_token),
  ]).toEqual([401, undefined])
})
