import pg from 'pg'
import { migrateTenants } from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { readMigrations, toMigration } from '@/lib/terrace/tenancy/migrations/read-migrations'

// Migrates every tenant, and is killed just after it has sent a statement that matches.

const [sql, fatal] = process.argv.slice(2)
const { query } = pg.Client.prototype
pg.Client.prototype.query = function (text, ...rest) {
  const result = query.call(this, text, ...rest)
  if (RegExp(fatal).test(text?.text ?? text)) process.kill(process.pid, 'SIGKILL')
  return result
}

await migrateTenants({
  skipTrial: true,
  migrations: [...readMigrations('tenant'), toMigration('90_test', sql)],
  concurrency: 2,
})
process.exit(0)
