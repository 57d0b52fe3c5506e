import { edit, textOf } from '@/cli/new/edits'
import type { Project } from '@/cli/new/project'
import { toOriginal } from '../find-base'
import type { Sides } from '../merge-files'
import { MODEL } from '../merge-models'

const SCHEMA = 'prisma/tenant/schema.prisma'
const PLATFORM_SCHEMA = 'prisma/tenant/terrace.prisma'
const PLATFORM_MODELS = ['AuditEvent', 'StoredFile', 'FileChunk']
const HEADING = /^(\/\/.*\n)*/

const headingOf = (text: string): string => HEADING.exec(text)?.[0] ?? ''

const platformModelsIn = (text: string): string[] =>
  [...text.matchAll(MODEL)].flatMap(([block, name = '']) =>
    PLATFORM_MODELS.includes(name) ? [block] : [],
  )

/** Moves the platform's models, with the adopter's changes to them, into a file of their own. */
export function splitSchema({ app, base }: Sides, release: Project): void {
  const old = String(base.get(SCHEMA)?.content)
  const models = platformModelsIn(textOf(app, SCHEMA))
  if (models.length === 0 || app.has(PLATFORM_SCHEMA)) return

  edit(app, SCHEMA, (text) => {
    const rest = models.reduce((left, model) => left.replace(`\n${model}`, ''), text)
    // The old heading says that every model needs a `dataKey`.
    return rest.replace(headingOf(old), headingOf(textOf(release, SCHEMA)))
  })
  const toFile = (blocks: string[]): string =>
    [headingOf(textOf(release, PLATFORM_SCHEMA)), ...blocks].join('\n')
  app.set(PLATFORM_SCHEMA, { content: toFile(models) })
  // The sample's end of a relation counts as the adopter's, and so it stays.
  base.set(
    PLATFORM_SCHEMA,
    toOriginal(toFile(platformModelsIn(old)).replace(/.*\/\/ sample\n/, '')),
  )
}
