import * as webauthn from '@simplewebauthn/server'
import { z } from 'zod'
import { brand } from '@/config/brand'
import { type Account, accountFields } from '@/lib/accounts/accounts'
import { isUnavailable } from '@/lib/core/unavailable'
import { control, withControl } from '@/lib/db/control'
import { env } from '@/lib/env'
import { line, nextUrl, noInput } from '@/lib/operations/fields'
import { fail, ok } from '@/lib/operations/result'
import { accountOperation, visitorOperation } from '@/lib/operations/visitor-operation'
import { clientOf } from '@/lib/rate-limits/client-address'
import { rateLimit } from '@/lib/rate-limits/rate-limit'
import { rootUrl } from '@/lib/tenancy/urls'
import { describeDevice } from './describe-device'
import { keepFlow, takeFlow } from './flows'
import { recordChange } from './record-change'
import { createSignIn } from './sign-ins'
import { destination } from './transition'

// A passkey always checks who holds it, by fingerprint, face or PIN. So it counts as two factors.

const MAX_PASSKEYS = 20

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
    (await takeFlow(challenge, purpose)) !== undefined

export const challengeForRegistration = accountOperation({
  isSensitive: true,
  input: noInput,
  async run({ signIn: { id, account } }) {
    const known = await control().passkey.findMany({
      where: { accountId: account.id },
      select: { id: true },
    })
    if (known.length >= MAX_PASSKEYS) return fail('passkey.tooMany', { max: MAX_PASSKEYS })
    const options = await webauthn.generateRegistrationOptions({
      rpName: brand.name,
      rpID: expected().expectedRPID,
      excludeCredentials: known,
      userID: new TextEncoder().encode(account.id),
      userName: account.email,
      userDisplayName: account.name,
      authenticatorSelection: { residentKey: 'required', userVerification: 'required' },
    })
    await keepFlow(options.challenge, `passkey:${id}`, {})
    return ok(options)
  },
})

export const addPasskey = accountOperation({
  isSensitive: true,
  input: z.object({ answer: answerField }),
  async run(visitor, { answer }) {
    const { id: signInId, account } = visitor.signIn
    const verify = async (): Promise<webauthn.VerifiedRegistrationResponse> =>
      webauthn.verifyRegistrationResponse({
        ...expected(),
        response: JSON.parse(answer) as webauthn.RegistrationResponseJSON,
        expectedChallenge: spending(`passkey:${signInId}`),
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
  async run({ signIn }, { id }) {
    await control().passkey.deleteMany({ where: { id, accountId: signIn.account.id } })
    return ok()
  },
})

export const challengeForSignIn = visitorOperation({
  input: noInput,
  async run(visitor) {
    const allowed = await rateLimit({ flowsPerClient: clientOf(visitor) })
    if (!allowed.ok) return allowed
    const options = await webauthn.generateAuthenticationOptions({
      rpID: expected().expectedRPID,
      userVerification: 'required',
    })
    await keepFlow(options.challenge, 'passkey', {})
    return ok(options)
  },
})

async function holderOf(answer: string): Promise<Account | undefined> {
  const response = JSON.parse(answer) as webauthn.AuthenticationResponseJSON
  const { id, publicKey, counter, account } = await control().passkey.findUniqueOrThrow({
    where: { id: String(response.id) },
    include: { account: { select: accountFields } },
  })
  const { verified, authenticationInfo } = await webauthn.verifyAuthenticationResponse({
    ...expected(),
    response,
    expectedChallenge: spending('passkey'),
    credential: { id, publicKey, counter: Number(counter) },
  })
  if (verified)
    await control().passkey.updateMany({
      where: { id },
      data: { counter: authenticationInfo.newCounter },
    })
  return verified ? account : undefined
}

export const signInWithPasskey = visitorOperation({
  input: z.object({ answer: answerField, next: nextUrl }),
  async run(visitor, { answer, next }) {
    const account = await holderOf(answer).catch((error: unknown) =>
      isUnavailable(error) ? Promise.reject(error as Error) : undefined,
    )
    if (!account) return fail('passkey.refused')
    const signInToken = await withControl((db) => createSignIn(db, visitor, account, 'passkey'))
    return ok({ signInToken, to: await destination(account, next) })
  },
})
