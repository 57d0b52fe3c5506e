import type { Profile, TokenSet } from '@auth/core/types'
import { emailOf, flagOf, isSubject, nameOf } from './claims'
import { type ConfiguredProvider, settingOf } from './configured'
import type { Assertion } from './provider'

type User = { id?: unknown; name?: unknown; email?: unknown }

/** For a provider with no `profile` of its own. */
function standardUser({ sub, id, name, nickname, preferred_username, email }: Profile): User {
  return { id: sub ?? id, name: name ?? nickname ?? preferred_username, email }
}

/** Refuses what many people could share: a rounded number, or a missing value that was made text. */
function subjectOf(id: unknown): string | undefined {
  const text = typeof id === 'bigint' || Number.isSafeInteger(id) ? String(id) : id
  if (typeof text !== 'string' || /^(undefined|null|NaN|\[object Object\])$/.test(text))
    return undefined
  return isSubject(text) ? text : undefined
}

/** Undefined if the provider's `profile` gives no id. */
export async function personOf(
  { config, trustEmail }: ConfiguredProvider,
  profile: Profile,
  tokens: TokenSet,
): Promise<Assertion | undefined> {
  const user: User = await (settingOf(config, 'profile') ?? standardUser)(profile, tokens)
  const subject = subjectOf(user.id)
  if (!subject) return undefined

  const email = emailOf(user.email)
  const isTrusted =
    typeof trustEmail === 'function'
      ? await trustEmail(profile)
      : flagOf(profile.email_verified) !== false && trustEmail
  return {
    subject,
    email,
    isVouched: email !== undefined && isTrusted === true,
    name: nameOf(user.name),
  }
}
