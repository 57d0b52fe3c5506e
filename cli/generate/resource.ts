import { existsSync } from 'node:fs'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import platformMessages from '@/lib/terrace/messages/en.json'
import {
  type Field,
  fieldsOf,
  isNeeded,
  isSecret,
  isText,
  type Kind,
  titleField,
} from './describe-fields'
import { lowerFirst, type Name, nameOf, pluralOf } from './names'
import { idOf, type Model, type Schema } from './read-schema'

export type UsableField = Field & { kind: Kind }

/** All that the templates need to know of a model. */
export type Resource = {
  schema: Schema
  model: Model
  one: Name
  many: Name
  /** As in `db.project`. */
  delegate: string
  /** The variable that holds one. */
  row: string
  /** Its group in the messages, its key under `navigation`, and its subject in the audit log. */
  texts: string
  subject: string
  id: UsableField
  title?: Field
  /** Those that are shown. */
  fields: UsableField[]
  /** Those that a form or request may set. */
  inputs: UsableField[]
  /** Those that hold a member's id. */
  people: UsableField[]
  leftOut: Field[]
}

/** JavaScript's, and those that the templates have other uses for. */
const TAKEN =
  `anyOf arguments await break can case catch check checked class const containing continue create data db
  debugger decimal default delete do else empty enum eval export extends fail false finally float for function
  id if implements import in input instanceof integer interface let line load members moment new null ok optional
  order owner package page paragraphs params people private protected public query record remove return row saved select
  static super switch t test text this throw true try typeof update uuid var void while window with yield z`.split(
    /\s+/,
  )

const isUsable = (field: Field): field is UsableField =>
  field.kind !== undefined && !isSecret(field)

export function describeResource(model: Model, many: Name, schema: Schema): Resource {
  function refuse(reason: string): never {
    throw new SetupError(`${model.name} ${reason}`)
  }
  const all = fieldsOf(model, schema)
  const id = all.filter(isUsable).find(({ name }) => name === 'id' && idOf(model)?.name === 'id')
  const unfillable = all.find((field) => isNeeded(field) && !isUsable(field))
  if (model.isShared) refuse('is shared by all tenants, so they cannot change it.')
  if (model.path.endsWith('/terrace.prisma')) refuse("is the platform's. Choose another name.")
  if (!id?.isAutomatic) refuse('needs a String or Int field named id, with @id and a @default.')
  if (unfillable)
    refuse(
      `needs ${unfillable.name}, which ${unfillable.kind ? 'looks like a secret' : `is a ${unfillable.type}`}, and so gets no place in a form. Make it optional, or give it a @default.`,
    )

  const fields = all.filter(isUsable).filter((field) => field !== id)
  const inputs = fields.filter(({ isAutomatic }) => !isAutomatic)
  if (inputs.length === 0) refuse('has no field that a form could fill in.')

  const one = nameOf(model.name)
  const { navigation, audit } = platformMessages
  return {
    ...{ schema, model, one, many, id, fields, inputs },
    people: fields.filter(({ kind }) => kind === 'member'),
    delegate: lowerFirst(model.name),
    row: TAKEN.includes(one.camel) ? `${one.camel}Row` : one.camel,
    texts:
      many.camel in { ...platformMessages, ...navigation, metrics: 0, landing: 0 }
        ? `${one.camel}Records`
        : many.camel,
    subject: one.camel in audit ? `${one.camel}Record` : one.camel,
    title: titleField(fields),
    leftOut: all.filter((field) => !isUsable(field)),
  }
}

/** Code for what a row is called: its title, or else its key. */
export function titleCode(row: string, title: Field | undefined, key = 'id'): string {
  if (!title || !isText(title)) return `String(${row}.${title?.name ?? key})`
  return `${row}.${title.name}${title.isOptional ? ` ?? String(${row}.${key})` : ''}`
}

/** Where the rows that a field refers to have their pages, if they have any. */
export function targetPage({ ref }: Field, { model, many }: Resource): string | undefined {
  if (ref?.key !== 'id') return undefined
  if (ref.model === model) return `/${many.kebab}`
  const path = `/${pluralOf(nameOf(ref.model.name)).kebab}`
  return existsSync(`app/t/[tenant]${path}/[id]/page.tsx`) ? path : undefined
}

/** The models whose rows are deleted along with one of this. */
export const cascadesTo = ({ model, schema }: Resource): Model[] =>
  [...schema.models.values()].filter(({ columns }) =>
    columns.some(
      ({ type, attributes }) => type === model.name && /onDelete:\s*Cascade/.test(attributes),
    ),
  )

/** The title of the model that a field refers to. */
export const targetTitle = ({ ref }: Field, schema: Schema): Field | undefined =>
  ref && titleField(fieldsOf(ref.model, schema))
