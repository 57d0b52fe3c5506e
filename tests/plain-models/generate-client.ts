import { execFile } from 'node:child_process'
import { cp, mkdir, rm } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { promisify } from 'node:util'

const folder = resolve('.terrace/plain-models')

/** The module that Prisma generates for the fixture's models. */
export async function generateClient() {
  await rm(folder, { recursive: true, force: true })
  await mkdir(folder, { recursive: true })
  await cp(new URL('fixture/schema.prisma', import.meta.url), join(folder, 'schema.prisma'))

  // Generating never runs the schema engine. Naming a file keeps Prisma from downloading it.
  await promisify(execFile)(
    process.execPath,
    ['node_modules/prisma/build/index.js', 'generate', '--schema', folder],
    { env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath } },
  )
  return import(join(folder, 'client/client.ts'))
}
