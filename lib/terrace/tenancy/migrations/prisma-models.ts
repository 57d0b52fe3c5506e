import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { migrationsFolder, type Target } from './read-migrations'

export type Model = { name: string; table: string; isShared: boolean }

const MODEL = /((?:^[ \t]*\/\/\/.*\n)*)^[ \t]*(?:model|view)\s+(\w+)\s*\{([^]*?)^[ \t]*\}/gm

/** The text of each file of a Prisma schema, by its path within the schema's folder. */
export function readPrismaFiles(target: Target): Map<string, string> {
  const folder = dirname(migrationsFolder(target))
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' })
  return new Map(
    paths
      .filter((path) => path.endsWith('.prisma'))
      .map((path) => [path, readFileSync(join(folder, path), 'utf8').replaceAll('\r\n', '\n')]),
  )
}

const tenantSchema = (): string => [...readPrismaFiles('tenant').values()].join('\n')

export function readModels(): Model[] {
  return [...tenantSchema().matchAll(MODEL)].map(([, comment = '', name = '', fields = '']) => ({
    name,
    table: /^\s*@@map\((?:name:\s*)?"(.*?)"/m.exec(fields)?.[1] ?? name,
    isShared: /@shared\b/.test(comment),
  }))
}

export const modelOf = (table: string): string | undefined =>
  readModels().find((each) => each.table === table)?.name

/** What the developer calls a table. */
export function describeTable(table: string): string {
  const model = modelOf(table)
  return model ? `model ${model}` : `table ${table}`
}

/** Those in the datasource's `extensions = [...]`. */
export function listedExtensions(): string[] {
  const list = /^\s*extensions\s*=\s*\[(.*?)\]/ms.exec(tenantSchema())?.[1] ?? ''
  return [...list.matchAll(/(\w+)(?:\((.*?)\))?/g)].map(
    ([, name = '', settings = '']) => /map:\s*"(.*?)"/.exec(settings)?.[1] ?? name,
  )
}
