import { editJson, removeKeys, removeMarked, removePaths, replace } from './edits'
import { isAdopters } from './ownership'
import type { Project } from './project'

const paths = [
  ...['cli/new', 'cli/upgrade', 'tests/upgrade', 'docs/images', '.github/workflows/new-app.yml'],
  // These test and measure the platform through the sample, which in an app is free to change.
  ...['tests/sample', 'tests/browser/sample', 'tests/help-desk', 'bench', 'app/api/baseline'],
]

/** Leaves out what only serves the work on Terrace. An app is not published, and starts no apps. */
export function removeStarter(project: Project): void {
  removePaths(project, paths)
  // The sample's models need their ends of the relations with the platform's.
  removeMarked(project, (path) => !isAdopters(path) && !path.endsWith('.prisma'))
  replace(project, 'cli/main.ts', /^.*add(New|Upgrade)Command.*\n/gm)
  replace(project, 'knip.json', /^.*(cli\/new|upgrade\/|help-desk|bench).*\n/gm)
  replace(project, 'middleware.ts', /^.*benchmarks' build.*\n|\|api\/baseline\$/gm)
  replace(project, '.gitignore', '/cli/new/packed\n')

  editJson(project, 'package.json', (json) => {
    removeKeys(json, ['description', 'license', 'bin', 'files', 'scripts.prepare', 'scripts.bench'])
    json.private = true
  })
  // The app's own entry is under the empty name.
  editJson(project, 'package-lock.json', (lock) =>
    removeKeys(lock, ['packages..license', 'packages..bin']),
  )
}
