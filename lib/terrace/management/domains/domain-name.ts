import { domainToASCII } from 'node:url'
import { z } from 'zod'
import { HOSTNAME } from '@/lib/terrace/foundation/core/email'
import { problem } from '@/lib/terrace/foundation/input/parse-input'

/** Leaves room in DNS's 253 characters for the name of the proof. */
const MAX_LENGTH = 230

/** The ASCII form of a typed domain, which may have been pasted as a URL. */
export function normaliseDomain(text: string): string | undefined {
  const bare = text
    .trim()
    .replace(/^(https?:\/\/|@)/i, '')
    .replace(/\.?\/?$/, '')
  const name = /[\s/\\?#%:@]/.test(bare) ? '' : domainToASCII(bare)
  return name.length <= MAX_LENGTH && HOSTNAME.test(name) ? name : undefined
}

export const domainName = z
  .string()
  .max(1000)
  .refine((text) => normaliseDomain(text) !== undefined, problem('domain.malformed'))
  .overwrite((text) => normaliseDomain(text) ?? text)
