import { runMigrations } from 'graphile-worker'
import { CONTROL_SCHEMA } from '@/lib/terrace/foundation/db/control'
import { lockSession } from '@/lib/terrace/foundation/db/locks'
import { withConnection } from '@/lib/terrace/foundation/db/owner'
import { SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { applyMigrations } from '@/lib/terrace/tenancy/migrations/apply-migrations'
import { readMigrations } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { copyDatabase, createDatabase, query } from './database'

// Each run has a new server, so the template is never stale.
const TEMPLATE = 'migrated'

/** Only the migrations. The restricted login and its grants are each installation's own. */
async function buildTemplate(server) {
  await lockSession(server, TEMPLATE)
  if ((await server.query('SELECT FROM pg_database WHERE datname = $1', [TEMPLATE])).rowCount)
    return

  const draft = new URL(await createDatabase())
  await withConnection(draft, async (sql) => {
    await applyMigrations(sql, CONTROL_SCHEMA, readMigrations('control'))
    await applyMigrations(sql, SHARD_SCHEMA, readMigrations('shard'))
  })
  await runMigrations({ connectionString: draft.href })
  await server.query(`ALTER DATABASE "${draft.pathname.slice(1)}" RENAME TO ${TEMPLATE}`)
}

/** A database that has had the platform's migrations, which run once for all test files. */
export async function copyMigrated() {
  const server = process.env.TEST_OWNER_URL
  if (!server) throw new Error('Run the tests with: npm test')
  await withConnection(new URL(server), buildTemplate)
  const url = await copyDatabase(server, TEMPLATE)
  await query(url, 'UPDATE control.installation SET id = left(gen_random_uuid()::text, 8)')
  return url
}
