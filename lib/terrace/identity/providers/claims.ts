import { normaliseEmail } from '@/lib/terrace/foundation/core/email'

// A provider may send anything under any name.

const MAX_NAME = 100
const MAX_SUBJECT = 1024

export function emailOf(value: unknown): string | undefined {
  return typeof value === 'string' ? normaliseEmail(value) : undefined
}

/** One line, from a full name or from its parts. */
export function nameOf(...parts: unknown[]): string | undefined {
  const joined = parts.filter((part) => typeof part === 'string').join(' ')
  const line = joined.replace(/[\s\p{Cc}]+/gu, ' ').trim()
  return line.slice(0, MAX_NAME).toWellFormed().trim() || undefined
}

/** Whether it can be stored as it is. Tidying a subject could make two people into one. */
export function isSubject(value: string): boolean {
  return value.length > 0 && value.length <= MAX_SUBJECT && !/[\p{Cc}\p{Cs}]/u.test(value)
}

/** Some providers send their booleans as text or as digits. */
export function flagOf(value: unknown): boolean | undefined {
  const text = JSON.stringify(value ?? null).toLowerCase()
  if (/^"?(true|1)"?$/.test(text)) return true
  return /^"?(false|0)"?$/.test(text) ? false : undefined
}
