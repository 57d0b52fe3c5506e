import { createHmac, randomBytes, randomUUID } from 'node:crypto'
import { Secret, TOTP } from 'otpauth'
import { z } from 'zod'
import { brand } from '@/config/brand'
import { keysFor, seal, unseal } from '@/lib/terrace/foundation/core/secrets'
import { fromNow, MINUTE, SECOND } from '@/lib/terrace/foundation/core/time'
import { hashToken } from '@/lib/terrace/foundation/core/tokens'
import { control, type ControlDb, withControl } from '@/lib/terrace/foundation/db/control'
import { nextUrl, noInput, text } from '@/lib/terrace/foundation/input/fields'
import { fail, failField, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { createSession, endOtherSessions } from '@/lib/terrace/identity/sessions/sessions'
import type { AccountSession, Visitor } from '@/lib/terrace/identity/sessions/visitor'
import {
  accountOperation,
  visitorOperation,
} from '@/lib/terrace/identity/sessions/visitor-operation'
import type { Account } from '@/lib/terrace/kernel/access/caller'
import { rateLimit, refund } from '@/lib/terrace/kernel/rate-limits/rate-limit'
import { destination } from './auth-step'
import { recordChange } from './record-change'
import { refuseSignIn } from './refuse-sign-in'

const RECOVERY_CODES = 10
const OFFER_LIFETIME = 30 * MINUTE

export const codeField = text(100).overwrite((code) =>
  code.normalize('NFKC').replace(/[\s-]/g, '').toLowerCase(),
)

const generator = (secret: string, label?: string): TOTP =>
  new TOTP({ issuer: brand.name, label, secret })

/** The period that the code belongs to, allowing one either way for a clock that is off. */
function stepOf(secret: string, code: string): number | undefined {
  const timestamp = Date.now()
  const delta = /^\d{6}$/.test(code)
    ? generator(secret).validate({ token: code, timestamp, window: 1 })
    : null
  return delta === null ? undefined : Math.floor(timestamp / (30 * SECOND)) + delta
}

/**
 * The key that this browser is to give its app. It stays the same during the set-up, because a
 * phone reloads the page after a switch of apps. Left alone it lapses, so that a copy of the cookie
 * cannot learn a key that is turned on another day.
 */
export async function offerTotp({
  id,
  account,
}: AccountSession): Promise<{ uri: string; secret: string }> {
  const totpOfferedAt = new Date()
  await control().session.updateMany({
    where: { id, totpOfferedAt: { lt: fromNow(-OFFER_LIFETIME) } },
    data: { totpSeed: randomUUID(), totpOfferedAt },
  })
  const { totpSeed } = await control().session.update({ where: { id }, data: { totpOfferedAt } })
  const digest = createHmac('sha256', keysFor('totp')[0].bytes).update(totpSeed).digest('hex')
  const secret = Secret.fromHex(digest.slice(0, 40)).base32
  return { secret, uri: generator(secret, account.email).toString() }
}

async function storeRecoveryCodes(db: ControlDb, { id }: Account): Promise<string[]> {
  const codes = Array.from({ length: RECOVERY_CODES }, () => randomBytes(8).toString('hex'))
  await db.account.update({
    where: { id },
    data: { recoveryCodeHashes: codes.map((code) => hashToken(id + code)) },
  })
  return codes.map((code) => code.replace(/.{4}(?!$)/g, '$&-'))
}

/** Returns the recovery codes, which are not shown again. */
export const enableTotp = accountOperation({
  isSensitive: true,
  input: z.object({ code: codeField }),
  async run(visitor, { code }) {
    const { session } = visitor
    const { secret } = await offerTotp(session)
    const totpStep = stepOf(secret, code)
    if (!totpStep) return failField('code', 'code.notFromApp')

    return withControl(async (db) => {
      await db.account.update({
        where: { id: session.account.id },
        data: { totpSecret: seal(secret), totpStep },
      })
      await endOtherSessions(db, session)
      await db.session.updateMany({
        where: { accountId: session.account.id },
        data: { hasSecondFactor: true },
      })
      await recordChange(db, visitor, 'secondFactorOn')
      return ok(await storeRecoveryCodes(db, session.account))
    })
  },
})

export const replaceRecoveryCodes = accountOperation({
  isSensitive: true,
  input: noInput,
  run: async ({ session }) =>
    ok(await withControl((db) => storeRecoveryCodes(db, session.account))),
})

export const disableTotp = accountOperation({
  isSensitive: true,
  input: noInput,
  run: (visitor) =>
    withControl(async (db) => {
      const accountId = visitor.session.account.id
      await db.account.update({
        where: { id: accountId },
        data: { totpSecret: null, recoveryCodeHashes: [] },
      })
      await db.session.updateMany({
        where: { accountId, NOT: { method: 'passkey' } },
        data: { hasSecondFactor: false },
      })
      await recordChange(db, visitor, 'secondFactorOff')
      return ok()
    }),
})

async function spendCode(db: ControlDb, id: string, code: string): Promise<boolean> {
  const { totpSecret } = await db.account.findUniqueOrThrow({ where: { id } })
  const totpStep = totpSecret && stepOf(unseal(totpSecret), code)
  if (totpStep)
    return (
      (
        await db.account.updateMany({
          where: { id, totpStep: { lt: totpStep } },
          data: { totpStep },
        })
      ).count > 0
    )

  const hash = hashToken(id + code)
  const spent = await db.$executeRaw`
    UPDATE control.accounts SET recovery_code_hashes = array_remove(recovery_code_hashes, ${hash})
    WHERE id = ${id}::uuid AND ${hash} = ANY (recovery_code_hashes)`
  return spent > 0
}

/** Takes a code from the app, or a recovery code, and uses it up. */
export async function checkSecondFactor(
  visitor: Visitor,
  { id, email }: Pick<Account, 'id' | 'email'>,
  code: string,
): Promise<Result> {
  const charges = { secondFactorsPerAccount: id }
  const allowed = await rateLimit(charges)
  if (!allowed.ok) return refuseSignIn(visitor, email, 'secondFactor', allowed)
  if (!(await spendCode(control(), id, code)))
    return refuseSignIn(visitor, email, 'secondFactor', failField('code', 'code.notFromApp'))
  await refund(charges)
  return ok()
}

export const passSecondFactor = visitorOperation({
  input: z.object({ code: codeField, next: nextUrl }),
  async run(visitor, { code, next }) {
    const { id, account } = visitor.pendingSession ?? {}
    if (!account) return fail('signedOut')
    const checked = await checkSecondFactor(visitor, account, code)
    if (!checked.ok) return checked

    const sessionToken = await withControl(async (db) => {
      const pending = await db.session.findUnique({ where: { id } })
      return pending && createSession(db, visitor, account, pending.method, true)
    })
    return sessionToken
      ? ok({ sessionToken, to: await destination(account, next) })
      : fail('signedOut')
  },
})
