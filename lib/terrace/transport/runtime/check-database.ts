import { asOwner, mainShard } from '@/lib/terrace/foundation/db/owner'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'

const OLDEST_VERSION = 15

type Facts = { version: number; encoding: string; canCreate: boolean }

/** Turns the usual faults of a first start into a message that names the variable. */
export async function checkDatabase(): Promise<void> {
  const facts = await asOwner(mainShard, async (sql) => {
    const { rows } = await sql.query<Facts>(`
      SELECT current_setting('server_version_num')::int / 10000 AS version,
        current_setting('server_encoding') AS encoding,
        has_database_privilege(current_database(), 'CREATE') AS "canCreate"`)
    return rows[0] as Facts
  }).catch((cause: NodeJS.ErrnoException) => {
    if (cause instanceof SetupError) throw cause
    throw new SetupError(`DATABASE_URL does not work: ${cause.message || cause.code}`, { cause })
  })

  if (facts.version < OLDEST_VERSION) {
    throw new SetupError(
      `DATABASE_URL leads to PostgreSQL ${facts.version}. It must be ${OLDEST_VERSION} or later.`,
    )
  }
  if (facts.encoding !== 'UTF8') {
    throw new SetupError(`DATABASE_URL's database is in ${facts.encoding}. It must be in UTF8.`)
  }
  if (!facts.canCreate) throw new SetupError('The login in DATABASE_URL must own its database.')
}
