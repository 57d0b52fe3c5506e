// Nobody can use a new schema before its last migration. So those before it share transactions,
// wherever that leaves what a transaction for each would, and all are sent in one round trip.
import { isCitus } from '@/lib/terrace/foundation/db/citus'
import { endWithClient } from '@/lib/terrace/foundation/db/owner'
import { guardCalls } from '@/lib/terrace/foundation/db/sql/guard-calls'
import { findAll, type Kind, kindOf, type Statement } from '@/lib/terrace/foundation/db/sql/parser'
import { FORGET_SESSION, leavesTraces, localSettings, setsTransaction } from './apply-migrations'
import { dropsKey } from './drop-key'
import { setKey } from './for-each-tenant'
import { historyCheck, historyInsert } from './history'
import type { Site } from './isolation/site'
import { stepsOf } from './migration-steps'
import { withinSchema } from './run-script'
import type { TenantScript } from './script/tenant-scripts'

const STRUCTURAL: Kind[] = [
  'CreateStmt',
  'IndexStmt',
  'CreateEnumStmt',
  'ViewStmt',
  'RenameStmt',
  'CommentStmt',
  'DropStmt',
]

/**
 * Whether it is the same whenever its transaction ends. Rows are not: they take the transaction's
 * time, also in a column that is added to them, and fire deferred triggers. Nor is `SET LOCAL`, or
 * an enum label that cannot be used before the commit.
 */
function isStructural({ node }: Statement): boolean {
  if (!('AlterTableStmt' in node)) return STRUCTURAL.includes(kindOf(node))
  return findAll('FuncCall', node).length + findAll('SQLValueFunction', node).length === 0
}

/** A transaction locks all that it makes, and the server's lock table is shared and small. */
const MAX_STATEMENTS = 100

type Batch = { scripts: TenantScript[]; statements: Statement[] }

/** The first few, of which only the last may do more than change the structure. */
function nextBatch(scripts: TenantScript[]): Batch {
  const batch: Batch = { scripts: [], statements: [] }
  for (const script of scripts) {
    const [step, ...more] = stepsOf(script.statements.own, { mayBlock: () => true })
    if (!step || more.length > 0 || script.data) break
    if (step.statements.some((each) => setsTransaction(each) || dropsKey(each))) break

    batch.scripts.push(script)
    batch.statements.push(...step.statements)
    if (!step.statements.every(isStructural) || leavesTraces(script)) break
    if (batch.statements.length >= MAX_STATEMENTS) break
  }
  return batch
}

/** Tells whether it has committed. It cannot, unless the `earlier` migrations all have. */
async function send(site: Site, { scripts, statements }: Batch, earlier: number): Promise<boolean> {
  const { sql, schema, searchPath } = site
  const texts = statements.flatMap((each) =>
    withinSchema(site, { ...each, sql: guardCalls(each.sql) }),
  )
  const results = Promise.allSettled([
    sql.query(`BEGIN; ${localSettings(searchPath)}; ${historyCheck(schema, earlier)}`),
    setKey(site, site.dataKey()),
    sql.query([...texts, historyInsert(schema, scripts)].join('\n;')),
    sql.query('COMMIT'),
  ])
  if (scripts.some(leavesTraces))
    await Promise.allSettled([sql.query(FORGET_SESSION), endWithClient(sql)])
  return (await results).every(({ status }) => status === 'fulfilled')
}

/** A runner's `applyBatches`. After a failure it applies no more, so the one at fault gets to fail alone. */
export function batchesFor(site: Site): (scripts: TenantScript[], from: number) => Promise<number> {
  const { sql, isPooled } = site
  let isOff = isPooled || !('pipeline' in sql && sql.pipeline)

  return async (scripts, from) => {
    // Citus needs its statements one by one: see runScript.
    if (isOff || (await isCitus(sql))) return from

    const sent: Promise<number>[] = []
    for (let at = from; ;) {
      const batch = nextBatch(scripts.slice(at))
      const { length } = batch.scripts
      if (length === 0) break
      sent.push(send(site, batch, at).then((isCommitted) => (isCommitted ? length : 0)))
      at += length
    }
    const counts = await Promise.all(sent)
    isOff = counts.includes(0)
    return counts.reduce((sum, count) => sum + count, from)
  }
}
