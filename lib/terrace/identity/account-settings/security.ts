import { z } from 'zod'
import { control, type ControlDb, withControl } from '@/lib/terrace/foundation/db/control'
import { byId, email, line, noInput } from '@/lib/terrace/foundation/input/fields'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { commitIfOk } from '@/lib/terrace/foundation/results/roll-back'
import { consumeAttempt } from '@/lib/terrace/identity/auth/attempts'
import { askForCode, checkCode, codeInput } from '@/lib/terrace/identity/auth/codes'
import { hashPassword, newPassword } from '@/lib/terrace/identity/auth/passwords'
import { recordChange } from '@/lib/terrace/identity/auth/record-change'
import { describeDevice } from '@/lib/terrace/identity/sessions/describe-device'
import { endOtherSessions } from '@/lib/terrace/identity/sessions/sessions'
import { accountOperation } from '@/lib/terrace/identity/sessions/visitor-operation'

export type Security = {
  hasTotp: boolean
  recoveryCodes: number
  passkeys: { id: string; name: string; createdAt: Date }[]
  providers: string[]
  devices: {
    id: string
    name: string
    ip: string | null
    createdAt: Date
    isThisOne: boolean
  }[]
}

export const getSecurity = accountOperation({
  input: noInput,
  async run({ session }): Promise<Result<Security>> {
    const account = await control().account.findUniqueOrThrow({
      where: { id: session.account.id },
      include: {
        identities: true,
        passkeys: {
          select: { id: true, name: true, createdAt: true },
          orderBy: { createdAt: 'asc' },
        },
        sessions: {
          where: { tenantId: null, isPending: false, expiresAt: { gt: new Date() } },
          orderBy: { createdAt: 'desc' },
          take: 100,
        },
      },
    })
    return ok({
      hasTotp: account.totpSecret !== null,
      recoveryCodes: account.recoveryCodeHashes.length,
      passkeys: account.passkeys,
      providers: account.identities.map(({ provider }) => provider),
      devices: account.sessions.map(({ id, userAgent, ip, createdAt }) => ({
        id,
        ip,
        createdAt,
        name: describeDevice(userAgent),
        isThisOne: id === session.id,
      })),
    })
  },
})

/** With no `id`, every other device and every app. */
export const signOutDevice = accountOperation({
  input: byId.partial(),
  async run({ session }, { id }) {
    await withControl<unknown>((db) =>
      id
        ? db.session.deleteMany({ where: { id, accountId: session.account.id } })
        : endOtherSessions(db, session),
    )
    return ok()
  },
})

export const unlinkIdentity = accountOperation({
  isSensitive: true,
  input: z.object({ provider: line(64) }),
  async run({ session }, { provider }) {
    await control().identity.deleteMany({ where: { provider, accountId: session.account.id } })
    return ok()
  },
})

export const changePassword = accountOperation({
  isSensitive: true,
  input: z.object({ password: newPassword }),
  async run(visitor, { password }) {
    const accountId = visitor.session.account.id
    const passwordHash = await hashPassword(password)
    await withControl(async (db) => {
      await db.account.update({ where: { id: accountId }, data: { passwordHash } })
      await db.passwordLink.deleteMany({ where: { accountId } })
      await endOtherSessions(db, visitor.session)
      await recordChange(db, visitor, 'password')
    })
    return ok()
  },
})

/** Answers the same whether or not the email address has an account. Only whoever reads its mail learns that. */
export const requestEmailChange = accountOperation({
  isSensitive: true,
  input: z.object({ email }),
  async run(visitor, { email }) {
    const asked = await askForCode(visitor, {
      purpose: 'newAddress',
      email,
      details: { accountId: visitor.session.account.id },
    })
    return asked.ok ? ok({ attemptToken: asked.value, to: '/account/verify' }) : asked
  },
})

export const confirmEmailChange = accountOperation({
  input: codeInput,
  async run(visitor, { code }) {
    const checked = await checkCode(visitor, 'newAddress', code)
    if (!checked.ok) return checked
    const {
      email,
      details: { accountId },
    } = checked.value
    return commitIfOk(withControl, async (db: ControlDb) => {
      if (accountId !== visitor.session.account.id || !(await consumeAttempt(db, checked.value)))
        return fail('code.expired')
      if (await db.account.count({ where: { email } })) return fail('account.addressTaken')
      await db.account.update({ where: { id: accountId }, data: { email, hasProvenMailbox: true } })
      await db.passwordLink.deleteMany({ where: { accountId } })
      await recordChange(db, visitor, 'address')
      return ok({ to: '/account' })
    })
  },
})
