import type { Sql } from '@/lib/terrace/foundation/db/owner'
import { type Placement, SHARD_SCHEMA, SHARED_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { tenantLogin } from '@/lib/terrace/foundation/db/tenant-login'

/** A tenant schema, and an owner's connection to its database. */
export type Site = Placement & {
  sql: Sql
  isPooled: boolean
  sharedSchema: string
  searchPath: string
  /** The name of the restricted login. */
  login: string
}

export async function openSite(
  sql: Sql,
  placement: Placement,
  sharedSchema = SHARED_SCHEMA,
): Promise<Site> {
  const { rows } = await sql.query<{ path: string }>(
    `SELECT ${SHARD_SCHEMA}.search_path_of($1, $2) AS path`,
    [placement.schema, sharedSchema],
  )
  return {
    ...placement,
    sql,
    sharedSchema,
    isPooled: placement.isolation === 'pooled',
    searchPath: rows[0]?.path ?? '',
    login: (await tenantLogin(placement.shard)).name,
  }
}

/** Something that is not as the runner leaves it, and the statements that make it so. */
export type Repair = { subject: string; statements: string[] }

export const repair = (subject: string, ...statements: (string | false)[]): Repair[] => {
  const needed = statements.filter((each) => each !== false)
  return needed.length > 0 ? [{ subject, statements: needed }] : []
}

/** `problem` ends a sentence that begins with the kind and the name. */
export type Escape = { kind: string; name: string; relation: string | null; problem: string }
