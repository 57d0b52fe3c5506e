import type { Project } from '@/cli/new/project'
import { type Report, table } from '@/cli/output'
import { migrationOf } from './merge-files'
import type { Plan } from './plan-upgrade'
import { RECORD } from './record'
import type { Changes } from './working-tree'

export type Run = { folder: string; dryRun: boolean; isLockReady: boolean }

/** A longer list is only counted, except in JSON. */
const LONGEST_LIST = 20

const section = (title: string, rows: string[][]): string[] =>
  rows.length > 0 ? [`${title}\n${table(rows).replace(/^/gm, '  ')}`] : []

const list = (title: string, items: string[]): string[] =>
  section(
    `${title}:`,
    items.map((item) => [item]),
  )

const summary = (title: string, items: string[]): string[] =>
  items.length > LONGEST_LIST ? [`${title}: ${items.length} files`] : list(title, items)

function sortChanges(
  app: Project,
  { moves }: Plan,
  changes: Changes,
): Record<'added' | 'updated' | 'removed', string[]> & { moved: { from: string; to: string }[] } {
  const moved = [...moves]
    .filter(([from, to]) => changes.has(from) && changes.has(to) && !app.has(to))
    .map(([from, to]) => ({ from, to }))
  const inMove = new Set(moved.flatMap(({ from, to }) => [from, to]))
  const others = [...changes.keys()].filter((path) => !inMove.has(path) && path !== RECORD)
  return {
    added: others.filter((path) => !app.has(path)),
    updated: others.filter((path) => app.has(path) && changes.get(path)),
    moved,
    removed: others.filter((path) => !changes.get(path)),
  }
}

function nextSteps({ conflicts }: Plan, { isLockReady }: Run): string[][] {
  const steps = [
    conflicts.length > 0 && ['git grep "^<<<<<<<"', 'resolve the conflicts listed above'],
    isLockReady ? ['npm ci', ''] : ['npm install', 'package-lock.json is not up to date yet'],
    ['npm run check', ''],
    ['npm run -s terrace -- migrate', 'npm run dev and npm start also do this'],
    ['git add -A && git commit', 'or, to undo: git restore . && git clean -fd'],
  ]
  return steps.flatMap((step) => (step ? [[step[0] ?? '', step[1] ? `# ${step[1]}` : '']] : []))
}

export function reportOn(app: Project, plan: Plan, changes: Changes, run: Run): Report {
  const { folder, dryRun, isLockReady } = run
  const { merged, deleted, restored, keptPackages, brokenImports, conflicts } = plan
  const { added, updated, moved, removed } = sortChanges(app, plan, changes)
  const migrations = [...new Set(added.flatMap((path) => migrationOf(path) ?? []))]
  const json = {
    ...{ ...run, added, updated, moved, removed, migrations, merged },
    ...{ deleted, restored, keptPackages, brokenImports, conflicts },
  }
  if (changes.size === 0) return { json, text: `${folder} is up to date.` }

  const formerly = (path: string): string =>
    moved.flatMap(({ from, to }) => (to === path ? ` It was ${from}.` : [])).join()
  const parts = [
    dryRun ? `Nothing was changed. An upgrade of ${folder} would do this.` : `Upgraded ${folder}.`,
    ...summary('Added', added),
    ...summary('Updated', updated),
    ...summary(
      'Moved',
      moved.map(({ from, to }) => `${from} -> ${to}`),
    ),
    ...summary('Removed', removed),
    ...list('New migrations', migrations),
    ...list('Merged with what the app had', merged),
    ...summary('Left out, since you deleted them or their folder', deleted),
    ...list('Put back, since the platform imports them', restored),
    ...list('No longer used by the platform, and kept since you import them', keptPackages),
    ...section(
      'Imports of internal files, for you to change. Their exports may have new names too:',
      brokenImports.map((each) => [each.path, `${each.import} -> ${each.movedTo ?? 'gone'}`]),
    ),
    ...section(
      'Conflicts:',
      conflicts.map(({ path, reason }) => [path, reason + formerly(path)]),
    ),
    ...section('No database was touched. Next, in the app:', dryRun ? [] : nextSteps(plan, run)),
  ]
  return {
    json,
    text: parts.join('\n\n'),
    failed: !dryRun && (conflicts.length > 0 || !isLockReady),
  }
}
