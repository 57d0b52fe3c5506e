import { accountActor } from '@/lib/access/caller'
import { type Account, accountById } from '@/lib/accounts/accounts'
import { recordInControl } from '@/lib/audit/record'
import { DAY, fromNow, MINUTE } from '@/lib/core/time'
import { hashToken, newToken } from '@/lib/core/tokens'
import { cached } from '@/lib/db/cached'
import { control, type ControlDb, withControl } from '@/lib/db/control'
import type { Visitor } from '@/lib/operations/visitor-operation'

// A sign-in is a record. Its cookie holds only a token, and the record only that token's hash.

export const SIGN_IN_LIFETIME = 30 * DAY
const PENDING_LIFETIME = 15 * MINUTE
const FRESH = 10 * MINUTE

export type Method =
  'password' | 'code' | 'link' | 'passkey' | 'sso' | 'google' | 'github' | 'microsoft'

/** One made by a tenant's own provider has a member in place of an account. */
export type SignIn = {
  id: string
  parentId: string | null
  account?: Account
  memberId: string | null
  hasSecondFactor: boolean
  /** When the person showed who they are. A hand-off keeps it. */
  createdAt: Date
}

export type AccountSignIn = SignIn & { account: Account }

/** Where a sign-in counts: on the root host, or for one tenant on one host. */
export type Scope = { tenantId: null; host: null } | { tenantId: string; host: string }

export const ROOT: Scope = { tenantId: null, host: null }

const byTokenHash = cached({
  name: 'signIn',
  tags: (tokenHash: string) => [`sign-in:${tokenHash}`],
  load: async (tokenHash) =>
    (await control().signIn.findUnique({ where: { tokenHash } })) ?? undefined,
})

export async function signInByHash(
  tokenHash: string,
  { tenantId, host }: Scope,
  isPending = false,
): Promise<SignIn | undefined> {
  const record = await byTokenHash(tokenHash)
  if (!record || record.expiresAt <= new Date() || record.isPending !== isPending) return undefined
  if (record.tenantId !== tenantId || record.host !== host) return undefined

  const { id, parentId, accountId, memberId, hasSecondFactor, createdAt } = record
  const account = accountId ? await accountById(accountId) : undefined
  return account || memberId
    ? { id, parentId, account, memberId, hasSecondFactor, createdAt }
    : undefined
}

export async function findSignIn(
  token: string | undefined,
  scope: Scope,
): Promise<SignIn | undefined> {
  return token ? signInByHash(hashToken(token), scope) : undefined
}

export async function rootSignIn(token = ''): Promise<Pick<Visitor, 'signIn' | 'pendingSignIn'>> {
  const find = async (isPending: boolean): Promise<AccountSignIn | undefined> => {
    const found = token ? await signInByHash(hashToken(token), ROOT, isPending) : undefined
    return found?.account && { ...found, account: found.account }
  }
  return { signIn: await find(false), pendingSignIn: await find(true) }
}

export function isFresh({ createdAt }: SignIn): boolean {
  return createdAt > fromNow(-FRESH)
}

/**
 * Signs the browser in on the root host, in place of whoever it was, and returns the cookie's
 * token. Every route in ends here, so this is where an account's second factor is asked for.
 */
export async function createSignIn(
  db: ControlDb,
  { address, userAgent, pendingSignIn, signIn = pendingSignIn }: Visitor,
  account: Account,
  method: Method,
  hasSecondFactor = method === 'passkey',
): Promise<string> {
  if (signIn) await db.signIn.deleteMany({ where: { id: signIn.id } })
  const accountId = account.id
  const isPending =
    !hasSecondFactor &&
    (await db.account.count({ where: { id: accountId, totpSecret: { not: null } } })) > 0

  const token = newToken()
  await db.signIn.create({
    data: {
      accountId,
      method,
      address,
      userAgent,
      isPending,
      hasSecondFactor,
      tokenHash: hashToken(token),
      expiresAt: fromNow(isPending ? PENDING_LIFETIME : SIGN_IN_LIFETIME),
    },
  })
  if (!isPending)
    await recordInControl(db, { actor: accountActor(account), address }, 'account.signedIn', {
      method,
    })
  return token
}

/** Ends the root sign-in, and with it every hand-off made from it. */
export async function endSignIn({ id, parentId }: SignIn): Promise<void> {
  await withControl((db) => db.signIn.deleteMany({ where: { id: parentId ?? id } }))
}

/** After a change to how the account signs in. Those of its apps end too. */
export async function endOtherSignIns(
  db: ControlDb,
  { id, account }: AccountSignIn,
): Promise<void> {
  await db.signIn.deleteMany({ where: { accountId: account.id, parentId: null, NOT: { id } } })
}
