import type * as WebAuthn from '@simplewebauthn/server'
import { z } from 'zod'
import { brand } from '@/config/brand'
import { isUnavailable } from '@/lib/terrace/foundation/core/unavailable'
import { control, withControl } from '@/lib/terrace/foundation/db/control'
import { env } from '@/lib/terrace/foundation/env'
import { line, nextUrl, noInput } from '@/lib/terrace/foundation/input/fields'
import { fail, ok } from '@/lib/terrace/foundation/results/result'
import { accountFields } from '@/lib/terrace/identity/accounts/accounts'
import { describeDevice } from '@/lib/terrace/identity/sessions/describe-device'
import { createSession } from '@/lib/terrace/identity/sessions/sessions'
import {
  accountOperation,
  visitorOperation,
} from '@/lib/terrace/identity/sessions/visitor-operation'
import type { Account } from '@/lib/terrace/kernel/access/caller'
import { clientOf } from '@/lib/terrace/kernel/rate-limits/client-ip'
import { rateLimit } from '@/lib/terrace/kernel/rate-limits/rate-limit'
import { rootUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { destination } from './auth-step'
import { consumeFlow, saveFlow } from './flows'
import { recordChange } from './record-change'
import { refuseSignIn } from './refuse-sign-in'

// A passkey always checks who holds it, by fingerprint, face or PIN. So it counts as two factors.

const MAX_PASSKEYS = 20

/** It has some 300 files, which the sign-in page need not wait for. */
const loadWebAuthn = (): Promise<typeof WebAuthn> => import('@simplewebauthn/server')

const expected = (): { expectedOrigin: string; expectedRPID: string } => ({
  expectedOrigin: rootUrl(),
  expectedRPID: env('APP_URL').hostname,
})

/** Its library checks every field of it. */
const answerField = z.string().max(100_000)

/** The challenge must be one of ours, for this purpose, and is used up. */
const spending =
  (purpose: string) =>
  async (challenge: string): Promise<boolean> =>
    (await consumeFlow(challenge, purpose)) !== undefined

export const challengeForRegistration = accountOperation({
  isSensitive: true,
  input: noInput,
  async run({ session: { id, account } }) {
    const known = await control().passkey.findMany({
      where: { accountId: account.id },
      select: { id: true },
    })
    if (known.length >= MAX_PASSKEYS) return fail('passkey.tooMany', { max: MAX_PASSKEYS })
    const webauthn = await loadWebAuthn()
    const options = await webauthn.generateRegistrationOptions({
      rpName: brand.name,
      rpID: expected().expectedRPID,
      excludeCredentials: known,
      userID: new TextEncoder().encode(account.id),
      userName: account.email,
      userDisplayName: account.name,
      authenticatorSelection: { residentKey: 'required', userVerification: 'required' },
    })
    await saveFlow(options.challenge, `passkey:${id}`, {})
    return ok(options)
  },
})

export const addPasskey = accountOperation({
  isSensitive: true,
  input: z.object({ answer: answerField }),
  async run(visitor, { answer }) {
    const { id: sessionId, account } = visitor.session
    const webauthn = await loadWebAuthn()
    const verify = async (): Promise<WebAuthn.VerifiedRegistrationResponse> =>
      webauthn.verifyRegistrationResponse({
        ...expected(),
        response: JSON.parse(answer) as WebAuthn.RegistrationResponseJSON,
        expectedChallenge: spending(`passkey:${sessionId}`),
      })
    const credential = (await verify().catch(() => undefined))?.registrationInfo?.credential
    if (!credential) return fail('passkey.refused')

    const { id, publicKey, counter } = credential
    return withControl(async (db) => {
      const data = {
        id,
        publicKey,
        counter,
        accountId: account.id,
        name: describeDevice(visitor.userAgent),
      }
      if ((await db.passkey.createMany({ data, skipDuplicates: true })).count === 0)
        return fail('passkey.refused')
      await recordChange(db, visitor, 'passkeyAdded')
      return ok()
    })
  },
})

export const removePasskey = accountOperation({
  isSensitive: true,
  input: z.object({ id: line(2000) }),
  async run({ session }, { id }) {
    await control().passkey.deleteMany({ where: { id, accountId: session.account.id } })
    return ok()
  },
})

export const challengeForSignIn = visitorOperation({
  input: noInput,
  async run(visitor) {
    const allowed = await rateLimit({ flowsPerClient: clientOf(visitor) })
    if (!allowed.ok) return allowed
    const webauthn = await loadWebAuthn()
    const options = await webauthn.generateAuthenticationOptions({
      rpID: expected().expectedRPID,
      userVerification: 'required',
    })
    await saveFlow(options.challenge, 'passkey', {})
    return ok(options)
  },
})

const unlessUnavailable = (error: unknown): Promise<undefined> =>
  isUnavailable(error) ? Promise.reject(error as Error) : Promise.resolve(undefined)

/** Throws for a passkey that we do not know. */
async function holderOf(answer: string): Promise<{ account: Account; isVerified: boolean }> {
  const response = JSON.parse(answer) as WebAuthn.AuthenticationResponseJSON
  const { id, publicKey, counter, account } = await control().passkey.findUniqueOrThrow({
    where: { id: String(response.id) },
    include: { account: { select: accountFields } },
  })
  const webauthn = await loadWebAuthn()
  const checked = await webauthn
    .verifyAuthenticationResponse({
      ...expected(),
      response,
      expectedChallenge: spending('passkey'),
      credential: { id, publicKey, counter: Number(counter) },
    })
    .catch(unlessUnavailable)
  if (checked?.verified)
    await control().passkey.updateMany({
      where: { id },
      data: { counter: checked.authenticationInfo.newCounter },
    })
  return { account, isVerified: checked?.verified ?? false }
}

export const signInWithPasskey = visitorOperation({
  input: z.object({ answer: answerField, next: nextUrl }),
  async run(visitor, { answer, next }) {
    const { account, isVerified } = (await holderOf(answer).catch(unlessUnavailable)) ?? {}
    if (!account) return fail('passkey.refused')
    if (!isVerified) return refuseSignIn(visitor, account.email, 'passkey', fail('passkey.refused'))
    const sessionToken = await withControl((db) => createSession(db, visitor, account, 'passkey'))
    return ok({ sessionToken, to: await destination(account, next) })
  },
})
