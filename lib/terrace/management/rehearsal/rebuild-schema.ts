import type { Sql } from '@/lib/terrace/foundation/db/owner'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { applyMigrations, type Runner } from '@/lib/terrace/tenancy/migrations/apply-migrations'
import { type Applied, replaceHistory, stepsDone } from '@/lib/terrace/tenancy/migrations/history'
import { stepsOf } from '@/lib/terrace/tenancy/migrations/migration-steps'
import type { TenantScript } from '@/lib/terrace/tenancy/migrations/script/tenant-scripts'

const nameOf = ({ name }: Applied): string => name.replace(/#\d+$/, '')

/** The migrations that the history names, finished or not, in its order. */
export function scriptsIn(history: Applied[], scripts: TenantScript[]): TenantScript[] {
  return [...new Set(history.map(nameOf))].map((name) => {
    const script = scripts.find((each) => each.name === name)
    if (script) return script
    throw new SetupError(`It has the migration ${name}, which this release lacks.`)
  })
}

/** Builds an empty schema that is exactly as far as this history says, also within a migration. */
export async function rebuildSchema(
  sql: Sql,
  schema: string,
  { history, scripts }: { history: Applied[]; scripts: TenantScript[] },
  runner: Runner<TenantScript>,
): Promise<void> {
  await applyMigrations(sql, schema, scriptsIn(history, scripts), {
    ...runner,
    statementsOf(script) {
      const statements = runner.statementsOf?.(script) ?? []
      if (history.some(({ name }) => name === script.name)) return statements

      const mayBlock = runner.mayBlock ?? (() => false)
      const steps = stepsOf(statements, { mayBlock, data: script.data })
      const last = steps[stepsDone(script, steps, history) - 1]?.statements.at(-1)
      // By its place, since a step may hold a changed copy of it.
      const end = statements.findIndex(
        ({ line, source }) => line === last?.line && source === last.source,
      )
      return statements.slice(0, end + 1)
    },
    finish: undefined, // data.sql has done its work on the rows that will be copied.
  })
  await replaceHistory(sql, schema, history)
}
