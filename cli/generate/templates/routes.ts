import { withArticle } from '../names'
import type { Resource } from '../resource'

export const listRoute = ({ one, many }: Resource): string => `
import { create${one.pascal}, list${many.pascal} } from '@/lib/${many.kebab}/${many.kebab}'
import { ${one.camel}Schema } from '@/lib/${many.kebab}/schemas'
import { listOf, restRoute } from '@/lib/terrace/rest'

export const GET = restRoute(list${many.pascal}, {
  summary: 'List ${many.words}',
  output: listOf(${one.camel}Schema),
})

export const POST = restRoute(create${one.pascal}, {
  summary: 'Add ${withArticle(one)}',
  output: ${one.camel}Schema,
  creates: true,
})
`

export const rowRoute = ({ one, many }: Resource): string => `
import { delete${one.pascal}, get${one.pascal}, update${one.pascal} } from '@/lib/${many.kebab}/${many.kebab}'
import { ${one.camel}Schema } from '@/lib/${many.kebab}/schemas'
import { restRoute } from '@/lib/terrace/rest'

const output = ${one.camel}Schema

export const GET = restRoute(get${one.pascal}, { summary: 'Get ${withArticle(one)}', output })
export const PATCH = restRoute(update${one.pascal}, { summary: 'Change ${withArticle(one)}', output })
export const DELETE = restRoute(delete${one.pascal}, { summary: 'Delete ${withArticle(one)}' })
`
