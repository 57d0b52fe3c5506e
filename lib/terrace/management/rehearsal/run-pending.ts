import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { isCutOff } from '@/lib/terrace/foundation/core/unavailable'
import { asOwner, type Sql } from '@/lib/terrace/foundation/db/owner'
import { SHARED_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import type { Statement } from '@/lib/terrace/foundation/db/sql/parser'
import type { Runner } from '@/lib/terrace/tenancy/migrations/apply-migrations'
import { applyTenantMigrations } from '@/lib/terrace/tenancy/migrations/migrate-schema'
import type { TenantScript } from '@/lib/terrace/tenancy/migrations/script/tenant-scripts'
import type { Copy } from './copy-tenant'
import type { HeldLock } from './held-lock'
import { type LockLog, watchLocks } from './watch-locks'

/** It has no statement if it came at a commit, or from the guards that the runner adds. */
export type Failure = {
  migration?: string
  statement?: { file: string; line: number; sql: string }
  message: string
  detail?: string
}

export type Run = { ms: number; locks: HeldLock[]; failure?: Failure }

type Place = Pick<Failure, 'migration' | 'statement'>

/** The same runner, one statement at a time. `at` says where it is. */
function watched(runner: Runner<TenantScript>, locks: LockLog, at: Place): Runner<TenantScript> {
  async function eachOf(
    file: string,
    statements: Statement[],
    run: (statement: Statement) => Promise<void> | undefined,
  ): Promise<void> {
    for (const statement of statements) {
      at.statement = { file, line: statement.line, sql: statement.sql }
      await locks.statement(async () => run(statement))
    }
    at.statement = undefined
  }

  return {
    ...runner,
    async around(work, { isAlone }, { name }) {
      at.migration = name
      await locks.step(work, isAlone)
      at.migration = undefined
    },
    run: (statements, script) =>
      eachOf('migration.sql', statements, (each) => runner.run?.([each], script)),
    secure: () => locks.statement(async () => runner.secure?.()),
    finish: (script) =>
      eachOf('data.sql', script.statements.data, (each) =>
        runner.finish?.({ ...script, statements: { ...script.statements, data: [each] } }),
      ),
  }
}

/** Migrates the copy as `migrate` would. It throws only if the connection is lost, which proves nothing. */
export function runPending(sql: Sql, copy: Copy, scripts: TenantScript[]): Promise<Run> {
  return asOwner(copy.shard, async (observer) => {
    const locks = await watchLocks(observer, sql, [copy.schema, SHARED_SCHEMA])
    const at: Place = {}
    const start = performance.now()
    const failure = await applyTenantMigrations(sql, copy, scripts, {
      create: false,
      dataKeys: [copy.dataKey()],
      watch: (runner) => watched(runner, locks, at),
    }).then(
      () => undefined,
      (error: Error): Failure => {
        // The runner's own words for an error of PostgreSQL's leave out the ids in it.
        const cause = (at.migration && error.cause) || error
        if (isCutOff(cause)) throw cause as Error
        return { ...at, message: messageOf(cause), detail: (cause as { detail?: string }).detail }
      },
    )
    return { ms: Math.ceil(performance.now() - start), locks: locks.read(), failure }
  })
}
