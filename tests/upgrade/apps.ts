// Small releases, and real Git repositories with apps made from them.
import { execFileSync, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { afterAll } from 'vitest'
import { toJsonText } from '@/cli/new/edits'
import { writeProject } from '@/cli/new/project'
import { upgrade } from '@/cli/upgrade/command'
import { addRecord } from '@/cli/upgrade/record'

export const FIRST_RELEASE = '885a072'
export const hasHistory = spawnSync('git', ['cat-file', '-e', FIRST_RELEASE]).status === 0

/** Returns a function that gives a new folder each time. */
export function setUpFolders() {
  const home = fs.mkdtempSync(join(tmpdir(), 'terrace upgrade '))
  afterAll(() => fs.rmSync(home, { recursive: true }))
  return () => fs.mkdtempSync(join(home, 'app-'))
}

export const lines = (...each) => `${each.join('\n')}\n`

/** An object stands for a JSON file, and `null` for a file that is not there. */
const toContent = (value) =>
  typeof value === 'string' || Buffer.isBuffer(value) ? value : toJsonText(value)

export function release(files) {
  const all = { 'package.json': {}, 'package-lock.json': { packages: { '': {} } }, ...files }
  return new Map(
    Object.entries(all)
      .filter(([, value]) => value !== null)
      .map(([path, value]) => [
        path,
        { content: toContent(value), isExecutable: path.endsWith('.sh') },
      ]),
  )
}

export function appIn(folder) {
  const at = (path) => join(folder, path)
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args], {
      cwd: folder,
      encoding: 'utf8',
      stdio: 'pipe',
    })
  function write(files) {
    for (const [path, value] of Object.entries(files)) {
      fs.mkdirSync(dirname(at(path)), { recursive: true })
      if (value === null) fs.rmSync(at(path), { recursive: true })
      else fs.writeFileSync(at(path), toContent(value))
    }
  }
  return {
    ...{ folder, at, git, write },
    read: (path) => (fs.existsSync(at(path)) ? fs.readFileSync(at(path), 'utf8') : null),
    commit(files = {}) {
      write(files)
      git('add', '--all')
      git('commit', '--quiet', '--allow-empty', '--no-gpg-sign', '--message=Work')
    },
    upgrade(files, options = {}) {
      const { json, ...rest } = upgrade(folder, { project: release(files), ...options })
      return { ...json, ...rest }
    },
  }
}

/** As `new` would make it. `edits` are made before the first commit. */
export function makeApp(folder, files, { edits = {}, top = folder, stamp } = {}) {
  const project = release(files)
  addRecord(project, release(files), stamp)
  writeProject(project, folder)
  const app = appIn(folder)
  app.git('init', '--quiet', top)
  app.commit(edits)
  return app
}
