import { format, resolveConfig } from 'prettier'
import type { Resource } from './resource'
import { actions, editPage, fields, newPage } from './templates/forms'
import { operations } from './templates/operations'
import { listPage, rowPage } from './templates/pages'
import { listRoute, rowRoute } from './templates/routes'
import { schemas } from './templates/schemas'
import { tests } from './templates/tests'

const IMPORT = /^import \{(.*)\} from '.*'\n/gm

/** A template imports all that it may need. */
function withoutUnusedImports(code: string): string {
  const rest = code.replace(IMPORT, '').replace(/'.*?'|".*?"|\/\*\*.*/g, '')
  const isUsed = (name: string): boolean =>
    new RegExp(`(?<![\\w/])(?<!\\w\\??\\.)${name.replace('type ', '')}(?![\\w:])`).test(rest)
  return code.replace(IMPORT, (line, list: string) => {
    const names = list
      .split(',')
      .map((name) => name.trim())
      .filter((name) => name && isUsed(name))
    return names.length > 0 ? line.replace(`{${list}}`, `{ ${names.join(', ')} }`) : ''
  })
}

export async function formatted(filepath: string, text: string): Promise<string> {
  return format(text, { ...(await resolveConfig(filepath)), filepath })
}

/** The resource's own files, by their paths. */
export async function renderFiles(resource: Resource): Promise<Map<string, string>> {
  const { one, many } = resource
  const [lib, pages, api] = ['lib', 'app/t/[tenant]', 'app/api/v1'].map(
    (folder) => `${folder}/${many.kebab}`,
  )
  const templates = {
    [`${lib}/schemas.ts`]: schemas,
    [`${lib}/${many.kebab}.ts`]: operations,
    [`${lib}/${many.kebab}.test.ts`]: tests,
    [`${pages}/page.tsx`]: listPage,
    [`${pages}/actions.ts`]: actions,
    [`${pages}/${one.kebab}-fields.tsx`]: fields,
    [`${pages}/new/page.tsx`]: newPage,
    [`${pages}/[id]/page.tsx`]: rowPage,
    [`${pages}/[id]/edit/page.tsx`]: editPage,
    [`${api}/route.ts`]: listRoute,
    [`${api}/[id]/route.ts`]: rowRoute,
  }
  const files = new Map<string, string>()
  for (const [path, template] of Object.entries(templates))
    files.set(path, await formatted(path, withoutUnusedImports(template(resource))))
  return files
}
