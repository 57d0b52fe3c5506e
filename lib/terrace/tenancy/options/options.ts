import { isDeepStrictEqual } from 'node:util'
import { isSealed, unseal } from '@/lib/terrace/foundation/core/secrets'
import {
  type OptionName,
  optionNames,
  optionOf,
  type Options,
} from '@/lib/terrace/foundation/options/definitions'
import { type OnPlan, planOf, storedOptions } from '@/lib/terrace/tenancy/plans/plan'

/** Stands for a secret that an archive left out. No option takes it, so it counts as not set. */
export const SET_AGAIN = { setAgain: true }

export const isToSetAgain = (value: unknown): boolean => isDeepStrictEqual(value, SET_AGAIN)

/** Records in the directory's cache are kept, so their options are worked out once. */
const known = new WeakMap<OnPlan, Options>()

/** A stored value that the option no longer takes counts as not set. */
export function optionsOf(tenant: OnPlan): Options {
  const valueOf = (name: OptionName): unknown => {
    const { schema, default: fallback } = optionOf(name)
    const stored = storedOptions(tenant.options)[name]
    const parsed = isSealed(stored) ? { success: true, data: stored } : schema.safeParse(stored)
    return stored !== undefined && parsed.success
      ? parsed.data
      : (planOf(tenant).options?.[name] ?? fallback)
  }
  const values =
    known.get(tenant) ??
    (Object.fromEntries(optionNames.map((name) => [name, valueOf(name)])) as Options)
  known.set(tenant, values)
  return values
}

export function secretOf(tenant: OnPlan, name: OptionName): string | undefined {
  const sealed = optionsOf(tenant)[name]
  return optionOf(name).input === 'secret' && isSealed(sealed) ? unseal(sealed) : undefined
}
