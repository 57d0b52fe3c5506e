// A cascade changes rows as their owner, past row security, and whatever it sets off runs as the
// owner too. In the pooled schema a function that then reads or writes a table reaches every tenant.
import { tokenize } from '@/lib/db/sql/tokens'
import { selectIn } from '../schema-objects'
import type { Escape } from '../walls/find-escapes'
import type { Site } from '../walls/site'

const [ON_DELETE, ON_UPDATE] = [8, 16]

const SET_OFF_BY_CASCADES = `,
  cascades AS (
    SELECT r.oid, relname, conkey, confdeltype = 'c' AS deletes, relkind = 'p' OR relispartition AS moves,
      confupdtype IN ('c', 'n', 'd') OR confdeltype IN ('n', 'd') AS updates
    FROM relations r JOIN pg_constraint ON conrelid = r.oid WHERE contype = 'f'
  ), reached (kind, name, relation, classid, objid) AS (
    SELECT 'The trigger', tgname, relname, 'pg_trigger'::regclass, t.oid FROM cascades c JOIN pg_trigger t ON tgrelid = c.oid
    WHERE (deletes AND tgtype & ${ON_DELETE} > 0) OR (updates AND moves)
      OR (updates AND tgtype & ${ON_UPDATE} > 0 AND (tgattr = '' OR tgattr::int2[] && conkey))
    UNION
    SELECT 'The constraint', conname, relname, 'pg_constraint'::regclass, k.oid
    FROM cascades c JOIN pg_constraint k ON conrelid = c.oid WHERE updates AND contype = 'c'
    UNION
    SELECT 'The default of', attname, relname, 'pg_attrdef'::regclass, d.oid
    FROM cascades c JOIN pg_attrdef d ON adrelid = c.oid JOIN pg_attribute ON (attrelid, attnum) = (c.oid, adnum)
    WHERE updates AND (adnum = ANY (conkey) OR attgenerated <> '')
  ), functions AS (
    SELECT p.oid, proname FROM objects JOIN pg_proc p ON p.oid = objid WHERE classid = 'pg_proc'::regclass
  )
  SELECT kind, name, relation, pg_get_functiondef(f.oid) AS definition,
    ARRAY(SELECT relname::text FROM relations WHERE relkind <> 'S' UNION SELECT proname FROM functions) AS others
  FROM reached JOIN pg_depend d USING (classid, objid) JOIN functions f ON f.oid = refobjid
  WHERE refclassid = 'pg_proc'::regclass`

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

export async function cascadeEscapes({ sql, schema }: Site): Promise<Escape[]> {
  type Reached = Omit<Escape, 'problem'> & { definition: string; others: string[] }
  const problem =
    "uses tables, and a cascade would run it for all tenants' rows. Make the model's relations Restrict or NoAction, on update too."
  return (await selectIn<Reached>(sql, schema, SET_OFF_BY_CASCADES))
    .filter(({ definition, others }) => mayReachTables(definition, others))
    .map(({ kind, name, relation }) => ({ kind, name, relation, problem }))
}
