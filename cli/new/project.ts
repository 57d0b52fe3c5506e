import { isUtf8 } from 'node:buffer'
import fs from 'node:fs'
import { basename, dirname, join, resolve, sep } from 'node:path'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'

/** A text, with the line endings that Git stores, or else bytes. */
export type Content = string | Buffer

export type File = { content: Content; isExecutable?: boolean }

/** Files by their paths, changed in memory and written at the end. */
export type Project = Map<string, File>

/** The folder of the release that is running. */
export const source = resolve(import.meta.dirname, '../..')

/** Not copied, because a checkout's own may hold a registry's token. */
const NPMRC = 'omit-lockfile-registry-resolved=true\nfund=false\n'

export const toContent = (bytes: Buffer): Content =>
  isUtf8(bytes) && !bytes.includes(0) ? String(bytes).replaceAll('\r\n', '\n') : bytes

const read = (path: string): Content => toContent(fs.readFileSync(join(source, path)))

/** From a package, or else from a checkout. */
function readUnpacked(path: string, packedAs: string): Content {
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
    if (stats.isFile())
      project.set(path, { content: read(path), isExecutable: (stats.mode & 0o100) > 0 })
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

export function writeFile(path: string, { content, isExecutable }: File): void {
  fs.mkdirSync(dirname(path), { recursive: true })
  fs.writeFileSync(path, content)
  if (isExecutable) fs.chmodSync(path, fs.statSync(path).mode | 0o111)
}

/** By way of a draft beside it, so that a run that is killed leaves no half of an app. */
export function writeProject(project: Project, folder: string): void {
  checkIsFree(folder)
  const draft = join(dirname(folder), `.${basename(folder)}.terrace-draft`)
  fs.rmSync(draft, { recursive: true, force: true })
  for (const [path, file] of project) writeFile(join(draft, path), file)

  if (!fs.existsSync(folder)) return fs.renameSync(draft, folder)
  // A shell may be standing in it.
  fs.cpSync(draft, folder, { recursive: true })
  fs.rmSync(draft, { recursive: true })
}
