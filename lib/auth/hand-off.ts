// How a tenant's host gets a sign-in of its own from the root host:
//   1. the tenant's host keeps a nonce in a cookie, and sends the browser off with its hash;
//   2. the root host checks who it is, and sends it back with a token for that host and nonce;
//   3. the tenant's host trades the token and the nonce for a sign-in.
import { accountActor, memberActor } from '@/lib/access/caller'
import { accountFields } from '@/lib/accounts/accounts'
import { recordInControl } from '@/lib/audit/record'
import { fromNow, MINUTE } from '@/lib/core/time'
import { hashToken, newToken } from '@/lib/core/tokens'
import { control, withControl } from '@/lib/db/control'

type MemberRecord = Parameters<typeof memberActor>[0]

type Target = { tenantId: string; host: string }

export async function createHandOff(
  signIn: { id: string },
  target: Target,
  nonceHash: string,
): Promise<string> {
  const token = newToken()
  await control().handOff.create({
    data: {
      ...target,
      nonceHash,
      tokenHash: hashToken(token),
      signInId: signIn.id,
      expiresAt: fromNow(MINUTE),
    },
  })
  return token
}

/** Works once. Returns the token of the new sign-in. */
export function redeemHandOff(
  { token, nonce }: { token: string; nonce: string },
  target: Target,
  { address, userAgent }: { address: string; userAgent: string | null },
): Promise<string | undefined> {
  const where = {
    ...target,
    tokenHash: hashToken(token),
    nonceHash: hashToken(nonce),
    expiresAt: { gt: new Date() },
  }
  return withControl(async (db) => {
    const parent = await db.signIn.findFirst({
      where: { handOffs: { some: where } },
      include: { account: { select: accountFields }, member: true },
    })
    if (!parent || (await db.handOff.deleteMany({ where })).count === 0) return undefined

    // A tenant's provider signs people in to that tenant only.
    if (parent.tenantId && parent.tenantId !== target.tenantId) return undefined
    const { account, member } = parent
    const signInToken = newToken()
    await db.signIn.create({
      data: {
        ...target,
        parentId: parent.id,
        accountId: parent.accountId,
        memberId: parent.memberId,
        method: parent.method,
        hasSecondFactor: parent.hasSecondFactor,
        createdAt: parent.createdAt,
        expiresAt: parent.expiresAt,
        address,
        userAgent,
        tokenHash: hashToken(signInToken),
      },
    })
    const source = {
      tenant: { id: target.tenantId },
      actor: account ? accountActor(account) : memberActor(member as MemberRecord),
      address,
    }
    await recordInControl(db, source, 'account.signedIn', { method: parent.method })
    return signInToken
  })
}
