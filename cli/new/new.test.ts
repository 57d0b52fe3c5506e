import { execFile } from 'node:child_process'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { promisify } from 'node:util'
import fc from 'fast-check'
import { check, format, getFileInfo, resolveConfig } from 'prettier'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { shortRunFlags } from '@/scripts/node-flags'
import { terrace } from '@/tests/support/cli'
import { appIn, hasHistory } from '@/tests/upgrade/apps'
import { nameApp } from './name-app'
import { platformOf } from './ownership'
import { readProject } from './project'
import { removeStarter } from './remove-starter'

const run = promisify(execFile)
const home = fs.mkdtempSync(join(tmpdir(), 'terrace-new-'))
const installed = join(home, 'node_modules/package')

const pathsIn = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((path) => fs.statSync(join(folder, path)).isFile())
const filesIn = (folder) =>
  Object.fromEntries(
    pathsIn(folder).map((path) => [path, fs.readFileSync(join(folder, path), 'utf8')]),
  )

/** Runs the package's own program from under node_modules, as npx does. */
async function npx(...args) {
  const program = [...shortRunFlags, join(installed, 'cli/new/bin.js'), ...args, '--json']
  const env = { ...process.env, INIT_CWD: home }
  return JSON.parse((await run(process.execPath, program, { env }).catch((error) => error)).stdout)
}

const apps = {}

/** Made once, for the tests that only read it. */
const newApp = (folder, ...flags) => (apps[folder] ??= npx('new', folder, ...flags))

let packed
beforeAll(async () => {
  await run(process.execPath, [process.env.npm_execpath, 'pack', '--pack-destination', home])
  const [tarball] = fs.readdirSync(home)
  fs.mkdirSync(dirname(installed))
  await run('tar', ['-xf', join(home, tarball), '-C', dirname(installed)])
  packed = pathsIn(installed)
  fs.symlinkSync(resolve('node_modules'), join(installed, 'node_modules'))
})
afterAll(() => fs.rmSync(home, { recursive: true }))

test('the package holds no data, secrets or build output', () => {
  const unwanted =
    /(^|\/)(\.terrace|\.next|\.env|\.npmrc|generated|node_modules|test-results)(\/|$)/
  expect(packed).toContain('prisma/tenant/schema.prisma')
  expect(packed.filter((path) => unwanted.test(path))).toEqual([])
})

test('the package and the checkout give the same app', async () => {
  expect(await newApp('packed/my-app')).toMatchObject({ name: 'My App', package: 'my-app' })
  await terrace(['new', join(home, 'cloned/my-app')], {}, '.')

  const app = filesIn(join(home, 'packed/my-app'))
  expect(app).toEqual(filesIn(join(home, 'cloned/my-app')))
  expect(app['.gitignore']).toContain('/.terrace')
  expect(JSON.parse(app['package.json'])).toMatchObject({ name: 'my-app', private: true })
  expect(JSON.parse(app['package-lock.json']).packages[''].name).toBe('my-app')
  expect(fs.statSync(join(home, 'packed/my-app/.ci/run')).mode & 0o100).toBe(0o100)
})

test.skipIf(!hasHistory)(
  'the package upgrades an app whose first commit has an edit, by the history that it carries',
  async () => {
    const app = appIn((await npx('new', 'upgraded')).folder)
    const path = 'deploy/postgres/create-owner.sql'
    const original = app.read(path)
    app.git('init')
    app.commit({ [path]: `-- Mine\n${original}` })

    fs.appendFileSync(join(installed, path), '-- Newer\n')
    const report = await npx('upgrade', 'upgraded')
    fs.writeFileSync(join(installed, path), original)
    expect(report).toMatchObject({ updated: [path], added: [], removed: [], conflicts: [] })
    expect(app.read(path)).toBe(`-- Mine\n${original}-- Newer\n`)
  },
)

test("in lib/ and app/, whatever is outside the platform's folders is the adopter's", () => {
  const project = readProject()
  removeStarter(project)
  const isPlatforms =
    /^lib\/terrace\/|\(terrace\)|\/(layout|error|not-found|forbidden|unauthorized)\.tsx|globals\.css|\[tenant\]\/page\.tsx/
  const paths = [...platformOf(project).keys()].filter((path) => /^(lib|app)\//.test(path))
  expect(paths.filter((path) => !isPlatforms.test(path))).toEqual([])
})

test("each host's config file is the adopter's, and has the app's name", () => {
  const project = readProject()
  nameApp(project, 'my-app')
  const named = ['.railway/railway.ts', 'fly.toml', 'render.yaml']
  for (const path of named) {
    expect(project.get(path).content).toContain('my-app')
    expect(project.get(path).content).not.toContain('terrace')
  }
  const platform = platformOf(project)
  expect([...named, 'vercel.json'].filter((path) => platform.has(path))).toEqual([])
})

test('a blank app has no sample, and imports nothing that is gone', async () => {
  await newApp('blank', '--blank')
  const files = filesIn(join(home, 'blank'))
  const matching = (where, what) =>
    Object.keys(files).filter((path) => where.test(path) && what.test(files[path]))

  expect(matching(/^(config|prisma\/tenant\/\w+\.prisma|messages)/, /invoice/i)).toEqual([])
  // Only the baseline may name the sample's tables, or an upgrade would bring the sample's migration.
  const migrations = matching(/^prisma\/tenant\/migrations/, /"(invoice|customer|attachment)/)
  expect(migrations.map((path) => /(?<=\d_)\w+/.exec(path)[0]).sort()).toEqual([
    'files',
    'initial',
    'without_sample',
  ])
  const released = migrations.filter((path) => fs.existsSync(path))
  expect(released.map((path) => files[path])).toEqual(
    released.map((path) => fs.readFileSync(path, 'utf8')),
  )
  expect(matching(/\.tsx?$/, /\/\/ sample|db\.(customer|invoice)/)).toEqual([])
  const exists = (path) => ['.ts', '.tsx', '/index.ts', ''].some((end) => path + end in files)
  const lost = matching(/^(?!cli\/generate\/templates).*\.tsx?$/, /import/).flatMap((path) =>
    [...files[path].matchAll(/ from '(@\/|(?=\.))([^']+)'$/gm)]
      .map(([, alias, target]) => (alias ? target : join(dirname(path), target)))
      .filter((target) => !exists(target) && !target.includes('/generated/')),
  )
  expect(lost).toEqual([])
})

test.each([
  [[], 'packed/my-app'],
  [['--blank'], 'blank'],
])('every file that `new %j` changes stays formatted', async (flags, name) => {
  const { folder } = await newApp(name, ...flags)
  const changed = Object.entries(filesIn(folder)).filter(
    ([path, text]) => !fs.existsSync(path) || text !== fs.readFileSync(path, 'utf8'),
  )
  const crooked = []
  for (const [filepath, text] of changed) {
    const { inferredParser } = await getFileInfo(filepath, { ignorePath: '.prettierignore' })
    const style = { ...(await resolveConfig(filepath)), filepath }
    if (inferredParser && !(await check(text, style))) crooked.push(filepath)
  }
  expect(changed.map(([path]) => path)).toContain('README.md')
  expect(crooked).toEqual([])
})

test('a folder that is in use is refused and left alone, unless it has only .git', async () => {
  fs.mkdirSync(join(home, 'used/.git'), { recursive: true })
  fs.writeFileSync(join(home, 'used/notes.txt'), 'Mine')
  expect((await npx('new', 'used')).error).toMatch(/not an empty folder/)
  expect((await npx('new', 'used/notes.txt/app')).error).toMatch(/notes.txt is a file/)
  expect(filesIn(join(home, 'used'))).toEqual({ 'notes.txt': 'Mine' })

  fs.rmSync(join(home, 'used/notes.txt'))
  await npx('new', 'used')
  expect(fs.readdirSync(join(home, 'used'))).toEqual(expect.arrayContaining(['.git', 'app']))
})

test('any name becomes the brand as it was typed, in formatted code', async () => {
  const project = readProject()
  const style = { ...(await resolveConfig('config/brand.ts')), parser: 'typescript', plugins: [] }
  const unit = fc.constantFrom(...'aZ ü"\'\\$&`{}', '😀')
  await fc.assert(
    fc.asyncProperty(fc.string({ unit, minLength: 1, maxLength: 30 }), async (name) => {
      nameApp(project, 'app', name)
      const code = project.get('config/brand.ts').content
      expect(Function(code.replace('export const brand =', 'return'))().name).toBe(name)
      expect(await format(code, style)).toBe(code)
    }),
    { numRuns: 40 },
  )
})
