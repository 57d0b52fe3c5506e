import { basename } from 'node:path'
import { type Command, InvalidArgumentError } from 'commander'
import { typedPath } from '@/cli/arguments'
import { print } from '@/cli/output'
import { thisRelease } from '@/cli/upgrade/history'
import { addRecord } from '@/cli/upgrade/record'
import { nameApp } from './name-app'
import { readProject, writeProject } from './project'
import { removeSample } from './remove-sample'
import { removeStarter } from './remove-starter'

function brandName(text: string): string {
  if (/^(?!--)[^\p{Cc}\p{Zl}\p{Zp}]{1,60}$/u.test(text.trim())) return text.trim()
  throw new InvalidArgumentError('It must be one line of 1 to 60 characters, and not an option.')
}

const inShell = (path: string): string =>
  /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`

function startApp(
  typed: string,
  { name, blank = false }: { name?: string; blank?: boolean },
): void {
  const folder = typedPath(typed)
  const project = readProject()
  removeStarter(project)
  const app = new Map(project)
  if (blank) removeSample(app)
  const names = nameApp(app, basename(folder), name)
  addRecord(app, project, thisRelease())
  writeProject(app, folder)

  print({
    json: { folder, ...names, blank },
    text: `${names.name} is in ${folder}. To start it:\n\n  cd ${inShell(typed)}\n  npm run dev`,
  })
}

export function addNewCommand(program: Command): void {
  program
    .command('new <dir>')
    .description('start a new app in an empty folder')
    .option('--name <name>', "the brand, in place of the folder's name", brandName)
    .option('--blank', 'leave out the invoicing sample')
    .action(startApp)
}
