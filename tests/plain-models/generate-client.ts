import { execFile } from 'node:child_process'
import { cp, mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { promisify } from 'node:util'

const folder = resolve('.terrace/plain-models')

/** The module that Prisma generates for the fixture's models together with the app's own. */
export async function generateClient() {
  await rm(folder, { recursive: true, force: true })
  await mkdir(folder, { recursive: true })
  await cp(new URL('fixture/schema.prisma', import.meta.url), join(folder, 'schema.prisma'))
  for (const name of (await readdir('prisma/tenant')).filter((name) => name.endsWith('.prisma'))) {
    const text = await readFile(join('prisma/tenant', name), 'utf8')
    const models = text.replace(/^(generator|datasource) \w+ \{[^}]*\}/gm, '')
    await writeFile(join(folder, `app-${name}`), models)
  }

  // Generating never runs the schema engine. Naming a file keeps Prisma from downloading it.
  await promisify(execFile)(
    process.execPath,
    ['node_modules/prisma/build/index.js', 'generate', '--schema', folder],
    { env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath } },
  )
  return import(join(folder, 'client/client.ts'))
}
