// A JSON Schema in the notation of TypeScript, which is quicker to read.

import type { JsonSchema } from './endpoints'

export function exampleField(
  name: string,
  schema: JsonSchema,
  required: boolean,
  indent = '',
): string {
  const note = schema.description ? `  // ${schema.description}` : ''
  return `${indent}${name}${required ? '' : '?'}: ${exampleOf(schema, indent)}${note}`
}

export function exampleOf(schema: JsonSchema, indent = ''): string {
  const { anyOf, items, properties, required = [], format, type = 'any' } = schema
  const values = schema.enum ?? (schema.const === undefined ? undefined : [schema.const])
  if (values) return values.map((value) => JSON.stringify(value)).join(' | ')
  if (anyOf) return anyOf.map((each) => exampleOf(each, indent)).join(' | ')
  if (items) return `${exampleOf(items as JsonSchema, indent)}[]`
  if (!properties) return format ?? [type].flat().join(' | ')

  const fields = Object.entries(properties).map(([name, field]) =>
    exampleField(name, field as JsonSchema, required.includes(name), `${indent}  `),
  )
  return `{\n${fields.join('\n')}\n${indent}}`
}
