import { type Placement, SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { selectIn } from '@/lib/terrace/tenancy/migrations/schema-objects'
import { connectToRows, type Rows } from './with-rows'

type View = { oid: number; hasKey: boolean }

const REFRESH = `CALL ${SHARD_SCHEMA}.refresh($1::oid, $2)`

/** The materialized ones, in the order in which they were made, so that each comes after those that it reads. */
function readViews({ sql, schema }: Rows): Promise<View[]> {
  return selectIn<View>(
    sql,
    schema,
    `SELECT oid, EXISTS (
       SELECT FROM pg_index WHERE indrelid = r.oid AND indisunique AND indpred IS NULL AND indexprs IS NULL
     ) AS "hasKey" FROM relations r WHERE relkind = 'm' ORDER BY oid`,
  )
}

export async function refreshViews(rows: Rows): Promise<void> {
  for (const { oid } of await readViews(rows)) await rows.sql.query(REFRESH, [oid, false])
}

/** Each in a transaction of its own, or a request that reads two of them could deadlock. */
export function refreshViewsInUse(placement: Placement): Promise<void> {
  return connectToRows(placement, 'write', async (transact) => {
    for (const { oid, hasKey } of await transact(readViews))
      await transact(({ sql }) => sql.query(REFRESH, [oid, hasKey]))
  })
}
