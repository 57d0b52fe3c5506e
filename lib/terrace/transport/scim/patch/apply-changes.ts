// RFC 7644, section 3.5.2, on a resource's JSON.

import type { Condition } from '../filter/bind-filter'
import { matches } from '../filter/matches'
import { findAttribute } from '../paths'
import { badRequest } from '../refusal'
import type { Attribute } from '../schemas'
import { type Fields, isFields, readList, readOne } from '../values'
import type { Change, Step } from './read-patch'

const MAX_ENTRIES = 100
const MAX_PARTS = 20

export function checkEntries(name: string, value: unknown): void {
  if (Array.isArray(value) && value.length > MAX_ENTRIES)
    throw badRequest('invalidValue', `${name} has at most ${MAX_ENTRIES} entries.`)
}

const covers = (entry: Fields, part: Fields): boolean =>
  Object.entries(part).every(([name, value]) => entry[name] === value)

/** The entry that a filter like `type eq "work"` describes. */
function describedBy(where: Condition): Fields | undefined {
  if (where.op === 'eq') return { [where.attribute.name]: where.value }
  if (where.op !== 'and') return undefined
  const [left, right] = [describedBy(where.left), describedBy(where.right)]
  return left && right && { ...left, ...right }
}

function changeWholeList(entries: Fields[], attribute: Attribute, { op, value }: Change): Fields[] {
  checkEntries(attribute.name, value)
  const sent = readList(attribute, value)
  if (op === 'replace') return sent
  if (op === 'add')
    return [...entries, ...sent.filter((each) => !entries.some((entry) => covers(entry, each)))]
  // Entra names the entries to remove in the value.
  if (value === undefined) return []
  return entries.filter((entry) => !sent.some((each) => covers(entry, each)))
}

function changeList(entries: Fields[], { attribute, where }: Step, change: Change): Fields[] {
  const { op, steps, value } = change
  if (!where && steps.length === 0) return changeWholeList(entries, attribute, change)

  // The value is read again for each entry that is picked.
  if ([value].flat().some((each) => isFields(each) && Object.keys(each).length > MAX_PARTS))
    throw badRequest('invalidValue', `An entry has at most ${MAX_PARTS} attributes.`)

  const isPicked = (entry: Fields): boolean => !where || matches(where, entry)
  const changeEntry = (entry: Fields): unknown =>
    op === 'replace' && steps.length === 0
      ? readOne(attribute, value)
      : changeValue(entry, attribute, change)
  if (op === 'remove' || entries.some(isPicked))
    return entries.map((entry) => (isPicked(entry) ? changeEntry(entry) : entry)).filter(isFields)

  // Entra sets emails[type eq "work"].value whether or not there is such an entry.
  const described = where ? describedBy(where) : {}
  if (!described || (op === 'replace' && steps.length === 0))
    throw badRequest('noTarget', `No entry of ${attribute.name} matches the filter.`)
  return value === undefined ? entries : [...entries, changeEntry(described)].filter(isFields)
}

/** An entry that becomes the primary one takes that from the others. */
function withOnePrimary(before: Fields[], after: Fields[]): Fields[] {
  const chosen = after.findLast((entry) => entry.primary && !before.includes(entry))
  return after.map((entry) =>
    chosen && entry !== chosen && entry.primary ? { ...entry, primary: false } : entry,
  )
}

function changeValue(current: unknown, attribute: Attribute, change: Change): unknown {
  const { op, steps, value } = change
  const fields = isFields(current) ? current : {}
  if (steps.length > 0) return applyChange(fields, change)
  if (op === 'remove') return undefined
  if (!attribute.subAttributes || !isFields(value)) return readOne(attribute, value)

  // The sub-attributes that are not named stay as they are.
  return Object.entries(value).reduce((changed, [name, each]) => {
    const sub = findAttribute(attribute.subAttributes, name)
    return sub ? applyChange(changed, { op, steps: [{ attribute: sub }], value: each }) : changed
  }, fields)
}

function applyChange(fields: Fields, change: Change): Fields {
  const [step, ...steps] = change.steps
  if (!step) return fields
  const { name, multiValued } = step.attribute
  const rest = { ...change, steps }
  if (!multiValued) return { ...fields, [name]: changeValue(fields[name], step.attribute, rest) }

  const before = [fields[name]].flat().filter(isFields)
  const after = changeList(before, step, rest)
  checkEntries(name, after)
  return { ...fields, [name]: withOnePrimary(before, after) }
}

/** What comes out may hold empty objects and lists, which `readFields` drops. */
export function applyChanges(fields: Fields, changes: Change[]): Fields {
  return changes.reduce(applyChange, fields)
}
