import type { Command } from 'commander'
import { typedPath } from '@/cli/arguments'
import { type Project, readProject } from '@/cli/new/project'
import { removeStarter } from '@/cli/new/remove-starter'
import { print, type Report } from '@/cli/output'
import { finishLock } from './dependencies'
import { type Release, thisRelease } from './history'
import { planUpgrade } from './plan-upgrade'
import { RECORD } from './record'
import { reportOn } from './report'
import { changesBetween, checkIsClean, readApp, writeChanges } from './working-tree'

type Options = { project: Project; release?: Release; dryRun?: boolean }

export function upgrade(folder: string, { project, release, dryRun = false }: Options): Report {
  const app = readApp(folder)
  const plan = planUpgrade(folder, app, project, release)
  const changes = changesBetween(app, plan.files)
  checkIsClean(folder, app, changes)

  let isLockReady = plan.lock !== 'stale'
  if (!dryRun && changes.size > 0) {
    // The record goes last: until it is there, a second run finishes the work of a killed one.
    writeChanges(folder, new Map([...changes].filter(([path]) => path !== RECORD)))
    if (plan.lock === 'draft') isLockReady = finishLock(folder)
    writeChanges(folder, new Map([[RECORD, plan.files.get(RECORD)]]))
  }
  return reportOn(app, plan, changes, { folder, dryRun, isLockReady })
}

export function addUpgradeCommand(program: Command): void {
  program
    .command('upgrade <dir>')
    .description("bring an app's platform files, dependencies and migrations up to this release")
    .option('--dry-run', 'show what would change, and change nothing')
    .action((typed: string, { dryRun }: { dryRun?: boolean }) => {
      const project = readProject()
      removeStarter(project)
      print(upgrade(typedPath(typed), { project, release: thisRelease(), dryRun }))
    })
}
