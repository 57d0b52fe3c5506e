// Between a SCIM user and a member's columns.

import { isDeepStrictEqual } from 'node:util'
import type { Control } from '@/lib/terrace/foundation/db/control'
import { email, line } from '@/lib/terrace/foundation/input/fields'
import { checkEntries } from '../patch/apply-changes'
import { badRequest } from '../refusal'
import { checked, type Fields, isFields } from '../values'

export type Profile = {
  email: string
  name: string
  isActive: boolean
  externalId: string | null
  attributes: Control.JsonValue
}

const MAX_NAME = 256
const MAX_KEPT = 32_000

const keptOf = ({ attributes }: Profile): Fields => (isFields(attributes) ? attributes : {})

/** For a member whom no directory gave any. read-users.ts says the same in SQL. */
const defaultEmails = (value: string): Fields[] => [{ value, type: 'work', primary: true }]

function nameFromParts({ name }: Fields): string | undefined {
  const { formatted, givenName, familyName } = (name ?? {}) as Record<string, string | undefined>
  const whole = [givenName, familyName].join(' ').trim() || formatted
  return whole?.replace(/\s+/g, ' ').trim() || undefined
}

export function toFields(profile: Profile): Fields {
  return {
    userName: profile.email,
    emails: defaultEmails(profile.email),
    ...keptOf(profile),
    displayName: profile.name,
    active: profile.isActive,
    externalId: profile.externalId ?? undefined,
  }
}

/** What a PATCH starts from. A name that was put together from its parts goes on following them. */
export function toPatchable(profile: Profile): Fields {
  const kept = keptOf(profile)
  const follows = !kept.displayName && profile.name === (nameFromParts(kept) ?? profile.email)
  return { ...toFields(profile), ...(follows && { displayName: undefined }) }
}

export function toProfile(fields: Fields, before?: Profile): Profile {
  const { userName, active, externalId, ...kept } = fields
  const address = checked('userName', email, userName)

  // The default is not stored, so that it follows the email address.
  const hadDefault = before && !keptOf(before).emails
  if (hadDefault && isDeepStrictEqual(kept.emails, defaultEmails(before.email))) delete kept.emails

  for (const [name, value] of Object.entries(kept)) checkEntries(name, value)
  if (JSON.stringify(kept).length > MAX_KEPT)
    throw badRequest('invalidValue', `A user's attributes have at most ${MAX_KEPT} characters.`)

  const named = kept.displayName ?? nameFromParts(kept)
  const unnamed = before && before.name !== before.email ? before.name : address
  return {
    email: address,
    name: named === undefined ? unnamed : checked('displayName', line(MAX_NAME), named),
    // Leaving it out brings nobody back.
    isActive: typeof active === 'boolean' ? active : (before?.isActive ?? true),
    externalId: typeof externalId === 'string' ? externalId : null,
    attributes: kept as Control.JsonObject,
  }
}
