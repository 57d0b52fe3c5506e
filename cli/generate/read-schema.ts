// As much of a Prisma schema as the generator needs. Prisma has checked it before the command runs.

export type Column = {
  name: string
  type: string
  isOptional: boolean
  isList: boolean
  /** Like `@unique @db.Date`. */
  attributes: string
  /** Its line ends in `/// @member`. */
  isMember: boolean
}

export type Model = {
  name: string
  table: string
  path: string
  columns: Column[]
  isShared: boolean
}

export type Schema = { models: Map<string, Model>; enums: Map<string, string[]> }

const BLOCK = /((?:^[ \t]*\/\/\/.*\n)*)^[ \t]*(model|enum)\s+(\w+)\s*\{([^]*?)^[ \t]*\}/gm
const COLUMN =
  /^[ \t]*(\w+)[ \t]+(\w+)(?:\(".*?"\))?(\?|\[\])?((?:"(?:\\.|[^"\\])*"|[^/\n])*)(\/.*)?/gm

function columnsIn(body: string): Column[] {
  return [...body.matchAll(COLUMN)].map(
    ([, name = '', type = '', mark, attributes = '', comment = '']) => ({
      name,
      type,
      isOptional: mark === '?',
      isList: mark === '[]',
      attributes,
      isMember: /^\/{3}.*@member\b/.test(comment),
    }),
  )
}

/** From the text of each file, by its path. */
export function readSchema(files: Map<string, string>): Schema {
  const schema: Schema = { models: new Map(), enums: new Map() }
  for (const [path, text] of files) {
    for (const [, comment = '', kind, name = '', body = ''] of text
      .replaceAll('\r', '')
      .matchAll(BLOCK)) {
      if (kind === 'enum') schema.enums.set(name, body.match(/(?<=^[ \t]*)\w+/gm) ?? [])
      else
        schema.models.set(name, {
          name,
          table: /^\s*@@map\((?:name:\s*)?"(.*?)"/m.exec(body)?.[1] ?? name,
          path,
          columns: columnsIn(body),
          isShared: /@shared\b/.test(comment),
        })
    }
  }
  return schema
}

export const idOf = ({ columns }: Model): Column | undefined =>
  columns.find(({ attributes }) => /@id\b/.test(attributes))

/** The model of this name, however its words are joined. */
export function findModel({ models }: Schema, typed: string): Model | undefined {
  const plain = (name: string): string => name.replace(/[ _-]/g, '').toLowerCase()
  return models.get(typed) ?? [...models.values()].find(({ name }) => plain(name) === plain(typed))
}
