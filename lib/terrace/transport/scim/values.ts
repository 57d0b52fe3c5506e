// Turns what a client sent into values of the schema's shape and spelling.

import type { z } from 'zod'
import { parseInput } from '@/lib/terrace/foundation/input/parse-input'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import { findAttribute } from './paths'
import { badRequest } from './refusal'
import type { Attribute } from './schemas'

export type Fields = Record<string, unknown>

const MAX_TEXT = 4000

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** Names in messages are case-insensitive too. Null counts as left out. */
export function fieldOf(fields: Fields, name: string): unknown {
  const key = Object.keys(fields).find((each) => each.toLowerCase() === name.toLowerCase())
  return key === undefined ? undefined : (fields[key] ?? undefined)
}

/** PostgreSQL cannot store NUL or half a surrogate pair. */
export const isStorable = (text: string): boolean => text.isWellFormed() && !text.includes('\0')

/** Entra sends "True" and "False". */
export function toBoolean(value: unknown): boolean | undefined {
  if (typeof value === 'boolean') return value
  return typeof value === 'string' && /^(true|false)$/i.test(value) ? /^t/i.test(value) : undefined
}

/** Leaves out what is unknown, read-only or unassigned. So a password is never kept. */
export function readFields(attributes: Attribute[], sent: Fields): Fields {
  const fields: Fields = {}
  for (const [name, raw] of Object.entries(sent)) {
    const attribute = findAttribute(attributes, name)
    if (!attribute || attribute.mutability === 'readOnly') continue
    const value = attribute.multiValued ? readList(attribute, raw) : readOne(attribute, raw)
    const isEmpty = Array.isArray(value) && value.length === 0
    if (value !== undefined && !isEmpty) fields[attribute.name] = value
  }
  return fields
}

export function readList(attribute: Attribute, raw: unknown): Fields[] {
  return [raw]
    .flat()
    .map((each) => readOne(attribute, each))
    .filter(isFields)
}

/** One value, or one entry of a list. Undefined if it is unassigned. */
export function readOne(attribute: Attribute, sent: unknown): unknown {
  const { name, type, subAttributes } = attribute
  // Entra wraps a manager in a list, or sends just the id.
  const raw: unknown = Array.isArray(sent) && sent.length <= 1 ? sent[0] : sent
  if (raw === null || raw === undefined) return undefined

  if (subAttributes) {
    const isBare = typeof raw === 'string' && findAttribute(subAttributes, 'value')
    const given = isBare ? { value: raw } : raw
    if (!isFields(given)) throw badRequest('invalidValue', `${name} must be an object.`)
    const fields = readFields(subAttributes, given)
    const missing = subAttributes.find((sub) => sub.required && !(sub.name in fields))
    if (missing) throw badRequest('invalidValue', `${name} needs a ${missing.name}.`)
    return Object.keys(fields).length > 0 ? fields : undefined
  }
  if (type === 'boolean') {
    const value = toBoolean(raw)
    if (value === undefined) throw badRequest('invalidValue', `${name} must be true or false.`)
    return value
  }
  if (typeof raw !== 'string' || raw.length > MAX_TEXT || !isStorable(raw))
    throw badRequest('invalidValue', `${name} must be text of at most ${MAX_TEXT} characters.`)
  return raw === '' ? undefined : raw
}

/** For what the app itself uses, which follows the same rules as in its forms. */
export function checked<T>(name: string, schema: z.ZodType<T>, value: unknown): T {
  const parsed = parseInput(schema, value)
  if (!parsed.ok) throw badRequest('invalidValue', `${name}: ${describeProblems(parsed.problems)}`)
  return parsed.value
}
