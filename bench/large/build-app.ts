// An app with someone else's models and migrations, built beside the checkout's own.
import { execFile } from 'node:child_process'
import { cp, mkdir, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { promisify } from 'node:util'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { bundle } from '@/scripts/bundle'

/** A Prisma schema's file, and its migrations as a folder or a `.tar.gz` of one. */
export type Sources = { schema: string; migrations: string }

/** A model to list, with the relations to which its foreign keys lead. */
export type Listed = { model: string; relations: string[] }

export type App = {
  entry: string
  /** To run it in: with every migration, or with one that makes the same models. */
  folders: Record<'history' | 'squashed', string>
  models: number
  migrations: number
  lists: Listed[]
}

/** How many models are listed, as an app's busiest pages would. */
const LISTS = 8
const HOME = resolve('.terrace/bench-large')
const MIGRATIONS = 'prisma/tenant/migrations'
const GENERATED = '@/lib/db/generated/tenant'

const run = promisify(execFile)

async function prisma(...args: string[]): Promise<string> {
  const config = ['--config', join(HOME, 'prisma.config.mjs')]
  const command = ['node_modules/prisma/build/index.js', ...args, ...config]
  return (await run(process.execPath, command, { maxBuffer: Infinity })).stdout
}

/** With Terrace's generator in place of its own, as docs/existing-app.md has it. */
function withOurGenerator(text: string): string {
  const features = /^\s*previewFeatures\s*=.*/m.exec(text)?.[0] ?? ''
  return `generator client {\n provider = "prisma-client"\n output = "client"\n${features}\n}
    ${text.replace(/^generator\s[^]*?^\}/gm, '').replace(/^\s*\w*url\s*=\s*(env\(|").*/gim, '')}`
}

/** The one with the most foreign keys comes first. */
function modelsIn(text: string): Listed[] {
  return [...text.matchAll(/^model\s+(\w+)\s*\{([^]*?)^\}/gm)]
    .map(([, name = '', fields = '']) => ({
      model: name.charAt(0).toLowerCase() + name.slice(1),
      relations: fields.match(/(?<=^\s*)\w+(?=\s.*@relation\(.*\bfields:)/gm) ?? [],
    }))
    .sort((a, b) => b.relations.length - a.relations.length)
}

export async function buildApp({ schema, migrations }: Sources): Promise<App> {
  const text = await readFile(schema, 'utf8')
  const models = modelsIn(text)
  if (models.length === 0) throw new SetupError(`${schema} has no models.`)

  const folders = { history: join(HOME, 'history'), squashed: join(HOME, 'squashed') }
  const [all, one] = [
    join(folders.history, MIGRATIONS),
    join(folders.squashed, MIGRATIONS, '0_all'),
  ]
  await rm(HOME, { recursive: true, force: true })
  for (const folder of [all, one]) await mkdir(folder, { recursive: true })
  if ((await stat(migrations)).isDirectory()) await cp(migrations, all, { recursive: true })
  else await run('tar', ['-xzf', migrations, '-C', all])

  const copy = join(HOME, 'schema.prisma')
  await writeFile(copy, withOurGenerator(text))
  // Prisma wants a URL, and does not connect to it.
  const config = { schema: copy, datasource: { url: 'postgresql://127.0.0.1:1/none' } }
  await writeFile(join(HOME, 'prisma.config.mjs'), `export default ${JSON.stringify(config)}`)
  await prisma('generate')
  await writeFile(
    join(one, 'migration.sql'),
    await prisma('migrate', 'diff', '--script', '--from-empty', '--to-schema', copy),
  )

  const entry = join(HOME, 'app.js')
  bundle('bench/large/app.ts', entry, {
    packages: 'external',
    // The sample's code is in the bundle too, and imports its enums by name.
    alias: {
      [GENERATED]: join(HOME, 'client'),
      [`${GENERATED}/enums`]: resolve('lib/db/generated/tenant/enums.ts'),
    },
  })
  const entries = await readdir(all, { withFileTypes: true })
  return {
    entry,
    folders,
    models: models.length,
    migrations: entries.filter((each) => each.isDirectory()).length,
    lists: models.slice(0, LISTS),
  }
}
