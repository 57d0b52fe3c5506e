import { lowerFirst, type Name, nameOf } from './names'
import type { Column, Model, Schema } from './read-schema'

export type Kind =
  | 'text'
  | 'longtext'
  | 'uuid'
  | 'member'
  | 'integer'
  | 'float'
  | 'decimal'
  | 'boolean'
  | 'date'
  | 'moment'
  | 'enum'

/** A column, as forms and routes see it. One with no kind is of a type that they cannot take. */
export type Field = Column & {
  kind?: Kind
  /** For texts. A reference has that of its relation: `client`, not `clientId`. */
  label: Name
  /** The database fills it in. */
  isAutomatic: boolean
  /** A constant default, as code. */
  default?: string
  /** Those of its database type, like the 80 in `@db.VarChar(80)`. */
  sizes: number[]
  values: string[]
  ref?: Reference
}

export type Reference = { relation: string; model: Model; delegate: string; key: string }

function kindOf(
  { type, isList, isMember, attributes }: Column,
  { enums }: Schema,
): Kind | undefined {
  const native = /@db\.(\w+)/.exec(attributes)?.[1] ?? ''
  if (isList || /^(Time|Timetz|Inet|Xml|Bit|VarBit|Money)$/.test(native)) return undefined
  if (type === 'String' && isMember) return 'member'
  if (type === 'String') return native === 'Uuid' ? 'uuid' : native === 'Text' ? 'longtext' : 'text'
  if (type === 'DateTime') return native === 'Date' ? 'date' : 'moment'
  const kinds: Partial<Record<string, Kind>> = {
    Int: 'integer',
    Float: 'float',
    Decimal: 'decimal',
    Boolean: 'boolean',
  }
  return enums.has(type) ? 'enum' : kinds[type]
}

/** The relation that this column alone makes. Released models have `dataKey` in theirs too. */
function referenceOf(
  { name }: Column,
  { columns }: Model,
  { models }: Schema,
): Reference | undefined {
  for (const { name: relation, type, attributes } of columns) {
    const listed = (setting: string): string | undefined =>
      new RegExp(`\\b${setting}:\\s*\\[\\s*(?:dataKey,\\s*)?(\\w+)\\s*\\]`).exec(attributes)?.[1]
    const [model, key] = [models.get(type), listed('references')]
    if (model && key && listed('fields') === name)
      return { relation, model, key, delegate: lowerFirst(type) }
  }
  return undefined
}

/** A model's columns, without the relations that they make. */
export function fieldsOf(model: Model, schema: Schema): Field[] {
  return model.columns
    .filter(
      ({ name, type, attributes }) =>
        name !== 'dataKey' && !schema.models.has(type) && !/@ignore\b/.test(attributes),
    )
    .map((column) => {
      const { type, attributes } = column
      const ref = referenceOf(column, model, schema)
      const constant = /@default\(\s*("(?:\\.|[^"\\])*"|[\w.-]+)\s*[,)]/.exec(attributes)?.[1]
      const isWord = !constant?.startsWith('"') && (type === 'Decimal' || schema.enums.has(type))
      return {
        ...column,
        ref,
        kind: kindOf(column, schema),
        label: nameOf(
          ref?.relation ??
            (column.isMember ? column.name.replace(/(?<=.)(Id|_id)$/, '') : column.name),
        ),
        isAutomatic:
          /@updatedAt\b/.test(attributes) || (!constant && /@default\(/.test(attributes)),
        default: constant && isWord ? `'${constant}'` : constant,
        sizes: /@db\.\w+\(([\d, ]+)\)/.exec(attributes)?.[1]?.split(',').map(Number) ?? [],
        values: schema.enums.get(type) ?? [],
      }
    })
}

/** Whether a new row needs a value for it. */
export const isNeeded = (field: Field): boolean =>
  !field.isOptional && !field.isList && !field.isAutomatic && field.default === undefined

/** Never shown, searched or sent, going by its name. */
export const isSecret = ({ type, label, ref }: Field): boolean =>
  type === 'String' && !ref && /\b(password|secret|token)( hash)?$/.test(label.words)

/** The key under which a row has the person that a member field names. */
export const personKey = ({ name, label }: Field): string =>
  label.camel === name ? `${name}Member` : label.camel

export const isText = (field?: Field): boolean => /text/.test(field?.kind ?? '')

/** What people know a row by: a text, or else a number. */
export function titleField(fields: Field[]): Field | undefined {
  const rank = ({ name, kind, isOptional }: Field): number =>
    Number(isOptional) * 2 + Number(kind === 'longtext') * 4 + Number(!/^(name|title)$/.test(name))
  const own = fields.filter((field) => field.name !== 'id' && !field.ref && !isSecret(field))
  const numbers = own.filter(({ kind, isOptional }) => kind === 'integer' && !isOptional)
  return (
    own.filter(isText).sort((a, b) => rank(a) - rank(b))[0] ??
    numbers.find(({ attributes }) => /@unique\b/.test(attributes)) ??
    numbers[0]
  )
}
