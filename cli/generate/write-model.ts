import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { type Name, nameOf } from './names'
import { holdsId, type Type, type WantedField } from './parse-fields'
import { findModel, idOf, type Model, readSchema, type Schema } from './read-schema'

type Line = [name: string, type: string, ...attributes: (string | false | undefined)[]]

type Wanted = { one: Name; many: Name; fields: WantedField[] }

const columnTypes: Record<Exclude<Type, 'enum' | 'ref'>, [type: string, native?: string]> = {
  text: ['String'],
  longtext: ['String', '@db.Text'],
  integer: ['Int'],
  decimal: ['Decimal', '@db.Decimal(24, 6)'],
  boolean: ['Boolean'],
  date: ['DateTime', '@db.Date'],
  member: ['String', '@db.Uuid /// @member'],
}

const ID: Line = ['id', 'String', '@id @default(uuid(7)) @db.Uuid']
const CREATED: Line = [
  'createdAt',
  'DateTime',
  '@default(now()) @map("created_at") @db.Timestamptz(3)',
]

/** In columns, as Prisma formats them. */
function aligned(lines: Line[]): string {
  const width = (column: 0 | 1): number => Math.max(...lines.map((line) => line[column].length))
  return lines
    .map(([name, type, ...attributes]) =>
      `  ${name.padEnd(width(0))} ${type.padEnd(width(1))} ${attributes.filter(Boolean).join(' ')}`.trimEnd(),
    )
    .join('\n')
}

function columnOf(model: Name, { name: typed, type, isOptional }: WantedField): Line {
  const name = holdsId(type) ? nameOf(`${typed.snake}_id`) : typed
  const [column, native] =
    type === 'enum' || type === 'ref' ? [model.pascal + name.pascal] : columnTypes[type]
  return [
    name.camel,
    column + (isOptional ? '?' : ''),
    type === 'boolean' && !isOptional && '@default(false)',
    name.camel !== name.snake && `@map("${name.snake}")`,
    native,
  ]
}

/** Its own two lines, and the one that Prisma wants on the other side. */
function relationOf(
  { one, many, fields }: Wanted,
  { name, isOptional, values: [typed = ''] }: WantedField,
  schema: Schema,
): { lines: Line[]; target: Model; back: Line } {
  const target = findModel(schema, typed)
  const key = target && idOf(target)
  if (!target) throw new SetupError(`There is no model ${typed}. Generate that one first.`)
  if (!key) throw new SetupError(`${target.name} has no single @id to refer to.`)
  const isOwn = target.name === one.pascal
  if (isOwn && !isOptional)
    throw new SetupError(
      `The first ${one.words} would have no ${name.words}. Make it optional with ?.`,
    )

  const alike = fields.filter(
    ({ type, values }) => type === 'ref' && findModel(schema, values[0] ?? '') === target,
  )
  const label = (isOwn || alike.length > 1) && `"${one.pascal}${name.pascal}"`
  const isTaken = target.columns.some(
    (column) => column.name === many.camel && column.type !== one.pascal,
  )
  const mark = isOptional ? '?' : ''
  const relation = [label, `fields: [${name.camel}Id]`, `references: [${key.name}]`].filter(Boolean)
  return {
    target,
    lines: [
      [
        `${name.camel}Id`,
        key.type + mark,
        `@map("${name.snake}_id")`,
        /@db\.\w+(\(.*?\))?/.exec(key.attributes)?.[0],
      ],
      [name.camel, target.name + mark, `@relation(${relation.join(', ')})`],
    ],
    back: [
      label || isTaken ? `${many.camel}As${name.pascal}` : many.camel,
      `${one.pascal}[]`,
      label && `@relation(${label})`,
    ],
  }
}

/** Adds a line after a model's last field. */
function withColumn(text: string, model: string, line: Line): string {
  const fields = new RegExp(`^[ \\t]*model\\s+${model}\\s*\\{[^]*?(?=\\s*\\n[ \\t]*(@@|\\}))`, 'm')
  return text.replace(fields, (block) => {
    const [, name = '', type = ''] = /^ +(\w+ +)(\S+ +)@/m.exec(block) ?? []
    const added = aligned([
      [line[0].padEnd(name.length - 1), line[1].padEnd(type.length - 1), line[2]],
    ])
    return block + (text.includes('\r') ? '\r\n' : '\n') + added
  })
}

/** The files of the schema that change: the model's own, and those of the models that it refers to. */
export function writeModel(
  wanted: Wanted,
  path: string,
  files: Map<string, string>,
): Map<string, string> {
  const { one, many, fields } = wanted
  const bare = `model ${one.pascal} {\n${aligned([ID])}\n}`
  const schema = readSchema(new Map([...files, [path, bare]]))
  const changed = new Map<string, string>()
  const lines = [ID]
  const ownBack: Line[] = []

  for (const field of fields) {
    if (field.type !== 'ref') {
      lines.push(columnOf(one, field))
      continue
    }
    const { lines: own, target, back } = relationOf(wanted, field, schema)
    lines.push(...own)
    if (target.path === path) ownBack.push(back)
    else if (!target.columns.some(({ name }) => name === back[0])) {
      const text = changed.get(target.path) ?? files.get(target.path) ?? ''
      changed.set(target.path, withColumn(text, target.name, back))
    }
  }

  const isNamed = fields.some(
    ({ name, type, isOptional }) => name.camel === 'name' && type === 'text' && !isOptional,
  )
  const settings = [
    `@@index([${isNamed ? 'name' : 'createdAt'}, id])`,
    ...fields.filter(({ type }) => holdsId(type)).map(({ name }) => `@@index([${name.camel}Id])`),
    `@@map("${many.snake}")`,
  ]
  const enums = fields
    .filter(({ type }) => type === 'enum')
    .map(
      ({ name, values }) =>
        `enum ${one.pascal}${name.pascal} {\n  ${values.join('\n  ')}\n\n  @@map("${one.snake}_${name.snake}")\n}\n`,
    )
  const model = `model ${one.pascal} {\n${aligned([...lines, CREATED, ...ownBack])}\n\n  ${settings.join('\n  ')}\n}\n`
  return changed.set(path, [model, ...enums].join('\n'))
}
