import { editJson, removeKeys, removePaths, replace } from './edits'
import type { Project } from './project'

/** An app is not published, and starts no further apps. */
export function removeStarter(project: Project): void {
  removePaths(project, [
    'cli/new',
    'docs/images',
    'docs/new-app.md',
    '.github/workflows/new-app.yml',
  ])
  replace(project, 'cli/main.ts', /^.*addNewCommand.*\n/gm)
  replace(project, 'knip.json', /^.*"cli\/new\/.*\n/gm)
  replace(project, '.gitignore', '/cli/new/packed\n')
  for (const page of ['README.md', 'docs/cli.md']) replace(project, page, /^\|.*new-app\.md.*\n/m)

  editJson(project, 'package.json', (json) => {
    removeKeys(json, ['description', 'license', 'bin', 'files', 'scripts.prepare'])
    json.private = true
  })
  // The app's own entry is under the empty name.
  editJson(project, 'package-lock.json', (lock) =>
    removeKeys(lock, ['packages..license', 'packages..bin']),
  )
}
