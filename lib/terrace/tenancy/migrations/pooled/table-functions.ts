import { tokenize } from '@/lib/terrace/foundation/db/sql/tokens'
import type { Site } from '../isolation/site'
import { selectIn } from '../schema-objects'

const RUNS_SQL = /^(execute|ts_stat|ts_rewrite|\w+_to_xml\w*)$/

/** Any call of another function counts, since that one might. */
function mayReachTables(definition: string, others: string[]): boolean {
  const tokens = tokenize(definition)
  const body = tokens.slice(tokens.findIndex(({ word }) => word === 'language'))
  return body.some(({ word, name = word, previous }) => {
    const isColumn = previous.word === '.' && ['new', 'old'].includes(previous.previous.word)
    return RUNS_SQL.test(name) || (others.includes(name) && !isColumn)
  })
}

/** The names of the schema's functions that may read or write its tables. */
export async function tableFunctions({ sql, schema }: Site): Promise<string[]> {
  const rows = await selectIn<{ name: string; definition: string | null }>(
    sql,
    schema,
    `SELECT relname AS name, NULL AS definition FROM relations WHERE relkind <> 'S'
     UNION ALL
     SELECT proname, CASE WHEN prokind <> 'a' THEN pg_get_functiondef(p.oid) END
     FROM objects JOIN pg_proc p ON p.oid = objid WHERE classid = 'pg_proc'::regclass`,
  )
  const names = rows.map(({ name }) => name)
  return rows
    .filter(({ definition }) => definition && mayReachTables(definition, names))
    .map(({ name }) => name)
}
