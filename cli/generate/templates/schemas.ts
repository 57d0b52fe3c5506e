import { isText, personKey } from '../describe-fields'
import { type Resource, targetTitle, type UsableField } from '../resource'
import { codeFor, each, valuesName, when } from './kinds'

function inputOf(field: UsableField): string {
  const { input } = codeFor(field)
  if (field.isOptional) return `optional(${input})`
  // A text whose default is empty may be left empty.
  const allowed =
    field.default === '""' ? input.replace('line', 'text').replace('longText', 'paragraphs') : input
  return allowed + when(field.default, '.optional()')
}

function outputOf(field: UsableField, { schema }: Resource): string {
  const nullable = when(field.isOptional, '.nullable()')
  const title = targetTitle(field, schema)
  const own = `${field.name}: ${codeFor(field).output}${nullable},`
  if (field.kind === 'member')
    return `${own}\n${personKey(field)}: z.object({ id: uuid, name: z.string(), isActive: z.boolean() }).nullable(),`
  if (!field.ref || !title) return own
  return `${own}\n${field.ref.relation}: z.object({ ${title.name}: z.${isText(title) ? 'string' : 'int'}()${when(title.isOptional, '.nullable()')} })${nullable},`
}

export function schemas(resource: Resource): string {
  const { one, id, fields, inputs } = resource
  const enums = new Map(
    fields.filter(({ kind }) => kind === 'enum').map(({ type, values }) => [type, values]),
  )
  return `
import { z } from 'zod'
import { anyDay, decimal, float, id, integer, line, longText, moment, optional, paragraphs, text, yesOrNo } from '@/lib/terrace'
import { uuid } from '@/lib/terrace/rest'

${each([...enums], ([type, values]) => `export const ${valuesName(type)} = ${JSON.stringify(values)} as const`)}

/** What a form or a request may set. */
export const ${one.camel}Input = z.object({
  ${each(inputs, (field) => `${field.name}: ${inputOf(field)},`)}
})

${when(id.kind !== 'uuid', `export const byId = z.object({ id: ${codeFor(id).input} })`)}

/** What the REST routes answer. */
export const ${one.camel}Schema = z.object({
  ${each([id, ...fields], (field) => outputOf(field, resource))}
})

export type Shown${one.pascal} = z.output<typeof ${one.camel}Schema>
`
}
