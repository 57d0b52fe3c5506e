// Each migrated schema keeps its own history, which commits together with the change.
import { quoteName, quoteText, type Sql } from '@/lib/terrace/foundation/db/owner'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { type MigrationStep, sourceOf } from './migration-steps'
import { checksumOf, type Migration } from './read-migrations'

export const HISTORY = '_migrations'

export type Applied = Pick<Migration, 'name' | 'checksum'>

const historyOf = (schema: string): string => `${quoteName(schema)}.${HISTORY}`

/** The oldest first. Undefined for a schema that has never been migrated. */
export async function readHistory(sql: Sql, schema: string): Promise<Applied[] | undefined> {
  const found = await sql.query('SELECT WHERE to_regclass($1) IS NOT NULL', [historyOf(schema)])
  if (found.rowCount === 0) return undefined
  const query = `SELECT name, checksum FROM ${historyOf(schema)} ORDER BY applied_at, name`
  return (await sql.query<Applied>(query)).rows
}

/** Returns whether it has made the schema too. */
export async function startHistory(sql: Sql, schema: string): Promise<boolean> {
  const found = await sql.query('SELECT FROM pg_namespace WHERE nspname = $1', [schema])
  await sql.query(`
    CREATE SCHEMA IF NOT EXISTS ${quoteName(schema)};
    CREATE TABLE ${historyOf(schema)} (
      name text PRIMARY KEY,
      checksum text NOT NULL,
      applied_at timestamptz NOT NULL DEFAULT now()
    )`)
  return found.rowCount === 0
}

export async function addToHistory(
  sql: Sql,
  schema: string,
  { name, checksum }: Applied,
): Promise<void> {
  await sql.query(
    `WITH steps AS (DELETE FROM ${historyOf(schema)} WHERE starts_with(name, $1 || '#'))
     INSERT INTO ${historyOf(schema)} (name, checksum) VALUES ($1, $2)`,
    [name, checksum],
  )
}

/** A statement that adds several. Their times keep their order, which need not be that of their names. */
export function historyInsert(schema: string, added: Applied[]): string {
  const rows = added.map(
    ({ name, checksum }, index) =>
      `(${quoteText(name)}, ${quoteText(checksum)}, now() + interval '${index} microseconds')`,
  )
  return `INSERT INTO ${historyOf(schema)} (name, checksum, applied_at) VALUES ${rows.join()}`
}

/** A statement that fails unless the history has exactly this many. */
export const historyCheck = (schema: string, length: number): string =>
  `SELECT 1 / (count(*) = ${length})::int FROM ${historyOf(schema)}`

/** For a copy, which is to go on from where its original is. */
export async function replaceHistory(sql: Sql, schema: string, history: Applied[]): Promise<void> {
  await sql.query(`DELETE FROM ${historyOf(schema)}`)
  await sql.query(
    `INSERT INTO ${historyOf(schema)} SELECT * FROM json_to_recordset($1) AS applied (name text, checksum text)`,
    [JSON.stringify(history)],
  )
}

/** Notes a part of a migration, until the whole of it is done. */
export function addStepToHistory(
  sql: Sql,
  schema: string,
  { name }: Migration,
  index: number,
  step: MigrationStep,
): Promise<void> {
  return addToHistory(sql, schema, {
    name: `${name}#${index}`,
    checksum: checksumOf(sourceOf(step)),
  })
}

/** How many steps of an unfinished migration are behind it. The rest may still be corrected. */
export function stepsDone(
  { name }: Migration,
  steps: MigrationStep[],
  history: Applied[] = [],
): number {
  const notes = history.filter((each) => each.name.startsWith(`${name}#`))
  const places = notes.map((note) => {
    const index = Number(note.name.slice(name.length + 1))
    if (checksumOf(sourceOf(steps[index])) === note.checksum) return index + 1
    throw new SetupError(`A part of ${name} was edited after it was applied. Restore that part.`)
  })
  return Math.max(0, ...places)
}

/** Those not yet applied. A history may hold others too: a newer release has been there. */
export function pendingMigrations<M extends Migration>(
  migrations: M[],
  history: Applied[] = [],
): M[] {
  const checksums = new Map(history.map(({ name, checksum }) => [name, checksum]))
  for (const { name, checksum } of migrations) {
    if ((checksums.get(name) ?? checksum) !== checksum) {
      throw new SetupError(
        `The migration ${name} was edited after it was applied. Restore it, and put the change in a new one.`,
      )
    }
  }
  return migrations.filter(({ name }) => !checksums.has(name))
}
