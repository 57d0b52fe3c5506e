import { z } from 'zod'
import { findAttribute, findDotted, lastOf, type Path } from '../paths'
import { badRequest } from '../refusal'
import type { Attribute } from '../schemas'
import { toBoolean } from '../values'
import type { Comparison, Filter } from './parse-filter'

export type Compare = { op: Comparison; attribute: Attribute; value: string | boolean }

/** A filter whose attributes exist and whose values fit them. Each step down a path is a `within`. */
export type Condition =
  | { op: 'and' | 'or'; left: Condition; right: Condition }
  | { op: 'not'; condition: Condition }
  | { op: 'within'; attribute: Attribute; condition: Condition }
  | { op: 'pr'; attribute: Attribute }
  | Compare

const moment = z.iso
  .datetime({ offset: true })
  .transform((text) => new Date(text).toISOString())
  // JavaScript has years that PostgreSQL refuses.
  .refine((text) => /^(?!0000)\d{4}-/.test(text))

function fittingValue({ type }: Attribute, op: Comparison, value: unknown): unknown {
  const isEquality = op === 'eq' || op === 'ne'
  if (type === 'boolean') return isEquality ? toBoolean(value) : undefined
  if (typeof value !== 'string' || type === 'complex') return undefined
  const isPartial = ['co', 'sw', 'ew'].includes(op)
  if (type === 'dateTime') return isPartial ? undefined : moment.safeParse(value).data
  return type !== 'binary' || isEquality || isPartial ? value : undefined
}

function compare(attribute: Attribute, op: Comparison, sent: unknown): Condition {
  // `emails co "x"` is about their values.
  const sub = findAttribute(attribute.subAttributes, 'value')
  if (sub) return { op: 'within', attribute, condition: compare(sub, op, sent) }

  const value = fittingValue(attribute, op, sent)
  if (typeof value === 'string' || typeof value === 'boolean') return { op, attribute, value }
  throw badRequest('invalidFilter', `${attribute.name} cannot be compared by ${op} to that value.`)
}

export function bindWithin(attribute: Attribute, filter: Filter): Condition {
  return bindFilter(filter, (text) => findDotted(attribute.subAttributes, text))
}

export function bindFilter(filter: Filter, find: (text: string) => Path | undefined): Condition {
  if ('left' in filter) {
    const { op, left, right } = filter
    return { op, left: bindFilter(left, find), right: bindFilter(right, find) }
  }
  if (filter.op === 'not') return { op: 'not', condition: bindFilter(filter.filter, find) }

  const path = find(filter.path)
  if (!path) throw badRequest('invalidFilter', `There is no attribute ${filter.path}.`)
  const attribute = lastOf(path)
  const alongPath = (innermost: Condition): Condition =>
    path
      .slice(0, -1)
      .reduceRight<Condition>(
        (condition, parent) => ({ op: 'within', attribute: parent, condition }),
        innermost,
      )

  if (filter.op === 'within')
    return alongPath({ op: 'within', attribute, condition: bindWithin(attribute, filter.filter) })

  // To be null is to be unassigned.
  const present = alongPath({ op: 'pr', attribute })
  if (filter.op === 'pr' || (filter.op === 'ne' && filter.value === null)) return present
  if (filter.op === 'eq' && filter.value === null) return { op: 'not', condition: present }
  return alongPath(compare(attribute, filter.op, filter.value))
}
