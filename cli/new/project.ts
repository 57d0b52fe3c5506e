import fs from 'node:fs'
import { basename, dirname, join, resolve, sep } from 'node:path'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'

/** Files by their paths, changed in memory and written at the end. */
export type Project = Map<string, { content: Buffer | string; mode?: number }>

const source = resolve(import.meta.dirname, '../..')

/** Not copied, because a checkout's own may hold a registry's token. */
const NPMRC = 'omit-lockfile-registry-resolved=true\nfund=false\n'

const read = (path: string): Buffer => fs.readFileSync(join(source, path))

/** From a package, or else from a checkout. */
function readUnpacked(path: string, packedAs: string): Buffer {
  const found = [path, `cli/new/packed/${packedAs}`].find((each) =>
    fs.existsSync(join(source, each)),
  )
  if (found) return read(found)
  throw new SetupError(`This package lacks ${path}. Pack it again, without --ignore-scripts.`)
}

/** What `files` in package.json lists, so a checkout gives the same app as its package. */
export function readProject(): Project {
  const { files } = JSON.parse(String(read('package.json'))) as { files: string[] }
  const leftOut = files.flatMap((entry) => /^!\**(.+)/.exec(entry)?.[1] ?? [])
  const project: Project = new Map([
    ['package-lock.json', { content: readUnpacked('package-lock.json', 'lock.json') }],
    ['.gitignore', { content: readUnpacked('.gitignore', 'gitignore') }],
    ['.npmrc', { content: NPMRC }],
  ])

  function add(path: string): void {
    if (leftOut.some((ending) => path.endsWith(ending))) return
    const stats = fs.statSync(join(source, path))
    if (stats.isFile()) project.set(path, { content: read(path), mode: stats.mode })
    else for (const name of fs.readdirSync(join(source, path))) add(`${path}/${name}`)
  }
  for (const entry of ['package.json', ...files]) if (!entry.startsWith('!')) add(entry)
  return project
}

function checkIsFree(folder: string): void {
  if ((folder + sep).startsWith(source + sep))
    throw new SetupError(`${folder} is inside ${source}. Choose a folder outside it.`)

  let nearest = folder
  while (!fs.existsSync(nearest)) nearest = dirname(nearest)
  if (!fs.statSync(nearest).isDirectory())
    throw new SetupError(`${nearest} is a file, not a folder. Nothing was changed.`)
  if (nearest === folder && fs.readdirSync(folder).some((name) => name !== '.git'))
    throw new SetupError(`${folder} is not an empty folder. Nothing was changed.`)
}

/** By way of a draft beside it, so that a run that is killed leaves no half of an app. */
export function writeProject(project: Project, folder: string): void {
  checkIsFree(folder)
  const draft = join(dirname(folder), `.${basename(folder)}.terrace-draft`)
  fs.rmSync(draft, { recursive: true, force: true })
  for (const [path, { content, mode }] of project) {
    fs.mkdirSync(dirname(join(draft, path)), { recursive: true })
    fs.writeFileSync(join(draft, path), content, { mode })
  }

  if (!fs.existsSync(folder)) return fs.renameSync(draft, folder)
  // A shell may be standing in it.
  fs.cpSync(draft, folder, { recursive: true })
  fs.rmSync(draft, { recursive: true })
}
