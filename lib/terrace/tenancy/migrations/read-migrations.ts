import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { singleton } from '@/lib/terrace/foundation/core/singleton'
import { isProduction } from '@/lib/terrace/foundation/env'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'

export type Migration = {
  name: string
  sql: string
  /** From `data.sql`, which runs after it, once for each tenant. */
  data?: string
  checksum: string
}

/** The control plane, Terrace's own schema on each shard, or each tenant's schema. */
export type Target = 'control' | 'shard' | 'tenant'

const known = singleton('migrations', () => new Map<Target, Migration[]>())

export function migrationsFolder(target: Target): string {
  return join(/* turbopackIgnore: true */ process.cwd(), 'prisma', target, 'migrations')
}

// Editors and Git change these, which must not count as an edit.
const normalise = (text: string): string => text.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n')

export const checksumOf = (text: string): string => createHash('sha256').update(text).digest('hex')

export function toMigration(name: string, text: string, dataText = ''): Migration {
  const [sql, data] = [normalise(text), normalise(dataText)]
  return { name, sql, data, checksum: checksumOf(data ? `${sql}\0${data}` : sql) }
}

function readMigration(folder: string, name: string): Migration {
  const [structure, data] = [join(folder, name, 'migration.sql'), join(folder, name, 'data.sql')]
  if (!existsSync(structure)) throw new SetupError(`The migration ${name} has no migration.sql.`)
  return toMigration(
    name,
    readFileSync(structure, 'utf8'),
    existsSync(data) ? readFileSync(data, 'utf8') : '',
  )
}

/**
 * These make the sample's tables, and in a blank app drop them again. They go first, so that an
 * imported history with earlier dates is free to use the same table names.
 */
const isBaseline = (name: string): boolean =>
  /^20261221\d{6}_(initial|files|without_sample)$/.test(name)

/** In the order in which they apply. */
export function readMigrations(target: Target): Migration[] {
  const cached = isProduction() && known().get(target)
  if (cached) return cached

  const folder = migrationsFolder(target)
  const migrations = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name)
    .sort()
    .sort((a, b) => (target === 'tenant' ? +isBaseline(b) - +isBaseline(a) : 0))
    .map((name) => readMigration(folder, name))
  known().set(target, migrations)
  return migrations
}
