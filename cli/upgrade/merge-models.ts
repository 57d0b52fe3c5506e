// Prisma wants both ends of a relation, so adopters add fields to the platform's models, and its
// formatter then moves every column. Neither is worth a conflict.
import { type Merged, mergeText, type Versions } from './merge-text'

/** A model with the comments above it. */
export const MODEL = /^(?:\/\/\/.*\n)*model (\w+) \{\n[^]*?^\}\n/gm

/** A field with the comments above it. */
const FIELD = /^(?:[ \t]+\/\/.*\n)*[ \t]+(\w+)[ \t]+\w.*\n/gm

const withoutPadding = (text: string): string => text.replace(/[ \t]+/g, ' ')

const fieldsOf = (schema: string): string[] =>
  [...schema.matchAll(MODEL)].flatMap(([block, model]) =>
    [...block.matchAll(FIELD)].map(([, field]) => `${model}.${field}`),
  )

export function mergeModels({ app, base, release }: Versions): Merged {
  const known = fieldsOf(base + release)
  const added = new Map<string, string>()
  const rest = app.replace(MODEL, (block, model: string) =>
    block.replace(FIELD, (lines, field: string) => {
      if (known.includes(`${model}.${field}`) || !release.includes(`model ${model} {`)) return lines
      added.set(model, (added.get(model) ?? '') + lines)
      return ''
    }),
  )

  const isUnedited = withoutPadding(rest) === withoutPadding(base)
  const { text, hasConflict } = mergeText({ app: isUnedited ? base : rest, base, release })
  if (hasConflict) return mergeText({ app, base, release })
  const withAdded = (block: string, model: string): string =>
    block.replace(/(?=^\n*(?: +@@|\}))/m, () => added.get(model) ?? '')
  return { text: text.replace(MODEL, withAdded), hasConflict }
}
