// The entry of every npm script. It is plain JavaScript with no dependency, because in a fresh
// clone it runs before anything is installed. It installs, generates, and hands over to TypeScript.
// What those steps print goes to stderr, which keeps `--json` output clean.
import { execFile, spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'

/** @type {Record<string, { entry: string, needs: 'runtime' | 'tools', envFiles?: boolean }>} */
const commands = {
  dev: { entry: './dev.ts', needs: 'tools', envFiles: true },
  test: { entry: './test.ts', needs: 'tools' },
  bench: { entry: '../bench/main.ts', needs: 'tools' }, // sample
  check: { entry: './check.ts', needs: 'tools' },
  build: { entry: './build.ts', needs: 'tools' },
  start: { entry: './start.ts', needs: 'runtime', envFiles: true },
  terrace: { entry: '../cli/main.ts', needs: 'runtime', envFiles: true },
}

function readJson(/** @type {string} */ path) {
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined
}

function install(/** @type {'runtime' | 'tools'} */ needs) {
  const wanted = readJson('package-lock.json').packages
  // npm writes this file last, so an interrupted install does not have it.
  const present = readJson('node_modules/.package-lock.json')?.packages ?? {}
  const { dependencies, devDependencies } = wanted['']
  const names = Object.keys({ ...dependencies, ...(needs === 'tools' && devDependencies) })
  const paths = names.map((name) => `node_modules/${name}`)
  if (paths.every((path) => present[path]?.version === wanted[path].version)) return

  const npm = process.env.npm_execpath
  if (!npm) throw new Error('Dependencies are missing. Run: npm ci')
  console.error('Installing dependencies…')
  const args = [npm, 'ci', '--include=dev', '--no-audit', '--loglevel=error']
  const { status } = spawnSync(process.execPath, args, { stdio: ['ignore', 2, 2] })
  if (status !== 0) process.exit(status ?? 1)
}

/** Prisma would refuse these too, but by blaming the platform's models, or not until a page fails. */
function checkTenantSchema(/** @type {string} */ text) {
  const named = /^\s*(?:model|view|enum)\s+(\w+)\s*\{(?:(?!^\s*\})[^])*?^\s*@@schema\((.*?)\)/gm
  const causes = [...text.matchAll(named)].map(
    ([, model, schema]) =>
      `${model} has @@schema(${schema}). A tenant has one schema, so remove that, and \`schemas\` from the datasource.`,
  )
  if (!/^\s*output\s*=\s*"[./]*lib\/db\/generated\/tenant"/m.test(text))
    causes.push(
      'A generator must have provider = "prisma-client" and output = "../../lib/db/generated/tenant".',
    )
  if (causes.length === 0) return
  console.error(['Error: prisma/tenant cannot be used.', ...causes].join('\n'))
  process.exit(1)
}

/** @returns {Promise<{ failed: boolean, output: string }> | undefined} */
function generateClient(/** @type {string} */ name) {
  const schema = `prisma/${name}`
  const stamp = `lib/db/generated/${name}/source.sha256`
  const text = readdirSync(schema, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.prisma'))
    .sort()
    .map((path) => readFileSync(`${schema}/${path}`, 'utf8'))
    .join('\n')
  const digest = createHash('sha256')
    .update(text)
    .update(readJson('node_modules/@prisma/client/package.json').version)
    .digest('hex')
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return
  if (name === 'tenant') checkTenantSchema(text)

  const args = ['node_modules/prisma/build/index.js', 'generate', '--no-hints', '--schema', schema]
  // Generating never runs the schema engine. Naming a file keeps Prisma from downloading it.
  const env = { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath }
  return new Promise((resolve) =>
    execFile(process.execPath, ['--liftoff-only', ...args], { env }, (error, stdout, stderr) => {
      if (!error) writeFileSync(stamp, digest)
      resolve({ failed: Boolean(error), output: stderr + stdout })
    }),
  )
}

/** Side by side. Tells whether both succeeded. */
async function generateClients() {
  // The tenant's starts first, since its check may end this process, and prints last, where an error is seen.
  const results = await Promise.all(['tenant', 'control'].map(generateClient))
  for (const result of results.reverse()) process.stderr.write(result?.output ?? '')
  return !results.some((result) => result?.failed)
}

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number)
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Node 20.19 or later is needed. This is ${process.versions.node}.`)
  process.exit(1)
}

const command = commands[process.argv.splice(2, 1)[0] ?? '']
if (!command) throw new Error(`Expected one of: ${Object.keys(commands).join(', ')}`)

process.chdir(fileURLToPath(new URL('..', import.meta.url)))
process.env.NEXT_TELEMETRY_DISABLED = '1'
process.env.CHECKPOINT_DISABLE = '1'
process.env.PRISMA_HIDE_UPDATE_MESSAGE = '1'
if (command.envFiles) {
  for (const file of ['.env.local', '.env'].filter(existsSync)) process.loadEnvFile(file)
}

install(command.needs)
const generated = generateClients()
// The development database starts meanwhile.
if (command !== commands.dev && !(await generated)) process.exit(1)

if (command === commands.start) {
  // Next must not run under tsx's ES module loader: on Node 22 and 24 that gives CommonJS modules a
  // `require` with parts missing. It cannot be removed, whereas the CommonJS hook can.
  const require = createRequire(import.meta.url)
  const unregister = (await import('tsx/cjs/api')).register()
  const { prepareStart } = require(command.entry)
  unregister()
  await prepareStart()
  process.argv.splice(2, 0, 'start')
  require('next/dist/bin/next')
} else {
  const { register } = await import('tsx/esm/api')
  register()
  const entry = await import(command.entry)
  if (command === commands.dev) await entry.develop(generated)
}
