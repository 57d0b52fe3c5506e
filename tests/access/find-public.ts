// Everything that a tenant's host serves to someone with no session and no key.

import { readdirSync, readFileSync } from 'node:fs'
import { endpoints } from '@/app/api/v1/(terrace)/endpoints'
import { platformExports, productExports, productFiles } from './find-operations'

const pathOf = (file) =>
  file.replace(/^.*?app|\/\([^/]*\)|\/t\/\[tenant\]|\/(page|route)\.tsx?$/g, '') || '/'

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file.replaceAll('\\', '/')}`)

export function pagesIn(folder) {
  return filesIn(folder)
    .filter((file) => /\/(page|route)\.tsx?$/.test(file))
    .map(pathOf)
}

const apiRoutes = import.meta.glob(['../../app/api/**/route.ts', '!**/openapi.json/*'], {
  eager: true,
})

const exported = [...platformExports, ...productExports]
  .filter(([, value]) => typeof value === 'function' && value.public)
  .map(([name]) => name)

/** Those that lib/ does not export, as in a file of actions. One with no name goes by its file's. */
const written = ['app', 'components', 'lib']
  .flatMap(filesIn)
  .filter(
    (file) => /(?<!\.test)\.tsx?$/.test(file) && !/^lib\/(terrace|db\/generated)\//.test(file),
  )
  .flatMap((file) =>
    [
      ...readFileSync(file, 'utf8').matchAll(
        /(?:(\w+) =\s+)?\bpublic(?:Operation|(?:File)?Query)[(<]/g,
      ),
    ].map(([, name]) => name ?? file),
  )

export const publicEntries = [
  ...new Set([...exported, ...written]),
  ...pagesIn('app/(public)'),
  ...endpoints
    .filter(({ route }) => route.operation.public)
    .map(({ method, path }) => `${method} /api/v1${path}`),
  ...Object.entries(apiRoutes).flatMap(([file, handlers]) =>
    Object.keys(handlers)
      .filter((method) => handlers[method].webhook)
      .map((method) => `${method} ${pathOf(file)}`),
  ),
]

export const listedAsPublic = productFiles.flatMap(({ publicEntries = [] }) => publicEntries)
