// Everything that a tenant's host serves to someone with no session and no key.

import { readdirSync } from 'node:fs'
import { endpoints } from '@/app/api/v1/(terrace)/endpoints'
import { platformExports, productExports, productFiles } from './find-operations'

const pathOf = (file) =>
  file.replace(/^.*?app|\/\([^/]*\)|\/t\/\[tenant\]|\/(page|route)\.tsx?$/g, '') || '/'

export function pagesIn(folder) {
  return readdirSync(folder, { recursive: true })
    .map((file) => `${folder}/${file.replaceAll('\\', '/')}`)
    .filter((file) => /\/(page|route)\.tsx?$/.test(file))
    .map(pathOf)
}

const apiRoutes = import.meta.glob(['../../app/api/**/route.ts', '!**/openapi.json/*'], {
  eager: true,
})

export const publicOperations = [...platformExports, ...productExports].filter(
  ([, value]) => typeof value === 'function' && value.public,
)

export const publicEntries = [
  ...publicOperations.map(([name]) => name),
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
