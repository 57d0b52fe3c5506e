import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { readPrismaFiles } from '@/lib/terrace/tenancy/migrations/prisma-models'
import { additionsFor, withAddition, withTexts } from './edit-config'
import { isName, type Name, nameOf, pluralOf } from './names'
import { parseFields } from './parse-fields'
import { findModel, readSchema } from './read-schema'
import { formatted, renderFiles } from './render-files'
import { describeResource, type Resource } from './resource'
import { writeModel } from './write-model'

export type Plan = {
  resource: Resource
  /** The new text of each file that changes. */
  files: Map<string, string>
  /** What the developer should know, or must do by hand. */
  notes: string[]
}

const PRISMAS_NAMES =
  /^(String|Boolean|Int|BigInt|Float|Decimal|DateTime|Json|Bytes|Prisma(Client)?)$/

export const readIfThere = (path: string): string | undefined =>
  existsSync(path) ? readFileSync(path, 'utf8') : undefined

/** The schema's files that change for a new model. A run that was cut short may have written them. */
function modelFiles(
  one: Name,
  many: Name,
  fields: string[],
  before: Map<string, string>,
): Map<string, string> {
  const path = `prisma/tenant/${many.kebab}.prisma`
  const existing = findModel(readSchema(before), one.pascal)
  if (fields.length === 0 && existing) return new Map()
  if (fields.length === 0)
    throw new SetupError(`There is no model ${one.pascal}. Give its fields, like name:text.`)

  const changed = writeModel({ one, many, fields: parseFields(fields) }, path, before)
  if (existing && before.get(path) !== changed.get(path))
    throw new SetupError(
      `${existing.path} has ${existing.name} already. Leave the fields out, to take them from there.`,
    )
  if (!existing && before.has(path)) throw new SetupError(`${path} exists. Nothing was changed.`)
  return changed
}

/** Next refuses two files for one URL, which route groups make possible. */
function checkIsFree(own: Map<string, string>): void {
  const urlOf = (path: string): string => path.replace(/\/\([^/]*\)|\/(page\.tsx|route\.ts)$/g, '')
  const routes = readdirSync('app', { recursive: true, encoding: 'utf8' })
    .map((path) => `app/${path.replaceAll('\\', '/')}`)
    .filter((path) => /\/(page\.tsx|route\.ts)$/.test(path) && !own.has(path))
  const rival = routes.find((route) => [...own.keys()].some((path) => urlOf(path) === urlOf(route)))
  if (rival) throw new SetupError(`${rival} has that URL. Choose another with --plural.`)

  const inTheWay = [...own].filter(([path, text]) => (readIfThere(path) ?? text) !== text)
  if (inTheWay.length > 0)
    throw new SetupError(
      `These files exist. Nothing was changed.\n${inTheWay.map(([path]) => path).join('\n')}`,
    )
}

/** Works out every change, and makes none. */
export async function planResource(
  typed: string,
  fields: string[],
  plural?: string,
): Promise<Plan> {
  for (const name of [typed, plural ?? typed])
    if (!isName(name))
      throw new SetupError(
        `"${name}" must be a name of up to 40 letters and digits, like TimeEntry.`,
      )
  const one = nameOf(typed)
  const many = plural ? nameOf(plural) : pluralOf(one)
  if (PRISMAS_NAMES.test(one.pascal))
    throw new SetupError(`Prisma reserves the name ${one.pascal}.`)
  if (/^(db|schemas|terrace)$/.test(many.kebab))
    throw new SetupError(
      `The name "${many.kebab}" is in use in lib/. Choose another with --plural.`,
    )

  const before = new Map(
    [...readPrismaFiles('tenant')].map(([path, text]) => [`prisma/tenant/${path}`, text]),
  )
  const files = modelFiles(one, many, fields, before)
  const schema = readSchema(new Map([...before, ...files]))
  const model = findModel(schema, typed)
  if (!model) throw new Error(`${typed} was not written`)
  const resource = describeResource(model, many, schema)
  const notes = resource.leftOut.map(
    ({ name, type, kind, isList }) =>
      `${name} is left out of pages and routes, since it ${kind ? 'looks like a secret' : `is a ${isList ? 'list' : type}`}.`,
  )
  if (!resource.title)
    notes.push(`${model.name} has no text or number, so its rows go by their id.`)

  const own = await renderFiles(resource)
  checkIsFree(own)
  for (const [path, text] of own) files.set(path, text)

  for (const addition of additionsFor(resource)) {
    const { path, list, code } = addition
    const text = files.get(path) ?? readIfThere(path) ?? ''
    const added = withAddition(text, addition)
    if (!added) notes.push(`${path} has no list named ${list}. Add this by hand: ${code}`)
    else if (added !== text) files.set(path, await formatted(path, added))
  }
  const messages = 'messages/en.json'
  files.set(messages, await formatted(messages, withTexts(readIfThere(messages) ?? '{}', resource)))

  for (const [path, text] of files) if (readIfThere(path) === text) files.delete(path)
  return { resource, files, notes }
}
