// The gate guards tables. Whatever else a schema holds has a rule of its own, or is refused here.
import { isCitus } from '@/lib/terrace/foundation/db/citus'
import { cascadeEscapes } from '../pooled/cascade-escapes'
import { describeTable } from '../prisma-models'
import { selectIn } from '../schema-objects'
import { OUR_POLICIES } from './row-policy'
import type { Escape, Site } from './site'

const SAFE_KINDS =
  '{pg_class,pg_type,pg_proc,pg_constraint,pg_collation,pg_operator,pg_opclass,pg_opfamily,pg_statistic_ext,pg_ts_config,pg_ts_dict}'

const everywhere = [
  `SELECT 'The object' AS kind, pg_describe_object(classid, objid, 0) AS name, NULL::name AS relation,
     'is of a kind that cannot be guarded.' AS problem
   FROM objects WHERE classid <> ALL ('${SAFE_KINDS}'::regclass[])`,

  `SELECT 'The foreign table', relname, NULL, 'has no row security.' FROM relations WHERE relkind = 'f'`,

  `SELECT 'The function', proname, NULL, 'must not be SECURITY DEFINER.'
   FROM objects JOIN pg_proc p ON p.oid = objid WHERE classid = 'pg_proc'::regclass AND prosecdef`,

  `SELECT 'The function', proname, NULL, format('is written in %s, which cannot be checked.', lanname)
   FROM objects JOIN pg_proc p ON p.oid = objid JOIN pg_language l ON l.oid = prolang
   WHERE classid = 'pg_proc'::regclass AND lanname NOT IN ('sql', 'plpgsql', 'internal')`,

  `SELECT 'The rule', rulename, relname, 'would run with the owner''s rights.'
   FROM relations r JOIN pg_rewrite ON ev_class = r.oid WHERE rulename <> '_RETURN'`,

  `SELECT 'The policy', polname, relname, 'would widen access. Beside dataKey, only a RESTRICTIVE one can be added.'
   FROM relations r JOIN pg_policy ON polrelid = r.oid
   WHERE declares_key AND polpermissive AND polname <> ALL ('{${OUR_POLICIES.join()}}')`,

  `SELECT 'The foreign key', conname, relname, 'leads out of the tenant''s schema.'
   FROM relations r JOIN pg_constraint ON conrelid = r.oid
   WHERE contype = 'f' AND confrelid NOT IN (SELECT oid FROM relations)
     AND NOT EXISTS (SELECT FROM pg_class WHERE oid = confrelid AND relnamespace = to_regnamespace($2))`,

  `SELECT 'The table', relname, NULL, 'inherits from a table outside its schema, through which all could read it.'
   FROM relations r JOIN pg_inherits ON inhrelid = r.oid WHERE inhparent NOT IN (SELECT oid FROM relations)`,

  `SELECT 'The foreign key', conname, relname, 'would set data_key to null. Leave dataKey out of the relation.'
   FROM relations r JOIN pg_constraint ON conrelid = r.oid
   WHERE contype = 'f' AND confdeltype = 'n' AND data_key = ANY (coalesce(confdelsetcols, conkey))`,
]

/** Most of these are left only by SQL that the translation cannot see, as in EXECUTE. */
const whenPooled = [
  `SELECT 'The table', relname, relname, 'has no data_key to tell tenants apart. Make it with a plain CREATE TABLE.'
   FROM relations WHERE relkind IN ('r', 'p') AND data_key IS NULL`,

  // But for a global id, which tag-rows.ts mends.
  `SELECT 'The unique key', c.relname, r.relname, 'would hold across tenants.'
   FROM relations r JOIN pg_index ON indrelid = r.oid JOIN pg_class c ON c.oid = indexrelid
   WHERE (indisunique OR indisexclusion) AND data_key <> ALL (indkey[0:indnkeyatts - 1])
     AND NOT (declares_key AND indisprimary AND indnkeyatts = 1 AND EXISTS (
       SELECT FROM pg_attribute WHERE attrelid = r.oid AND attnum = indkey[0] AND atttypid = 'uuid'::regtype))`,

  `SELECT 'The foreign key', conname, r.relname, 'could point at another tenant''s row.'
   FROM relations r JOIN pg_constraint ON conrelid = r.oid JOIN relations target ON target.oid = confrelid
   WHERE confkey[array_position(conkey, r.data_key)] IS DISTINCT FROM target.data_key`,

  `SELECT 'The materialized view', relname, NULL, 'would hold every tenant''s rows.' FROM relations WHERE relkind = 'm'`,

  `SELECT 'The identity column', attname, relname, 'would count across tenants. Use autoincrement().'
   FROM relations r JOIN pg_attribute ON attrelid = r.oid WHERE attidentity <> ''`,

  `SELECT 'The sequence', relname, NULL, 'cycles, which a tenant''s counter does not.'
   FROM relations r JOIN pg_sequence ON seqrelid = r.oid WHERE seqcycle`,
]

const onCitus = [
  `SELECT 'The policy', polname, relname, 'would widen access on Citus, which makes every policy permissive.'
   FROM relations r JOIN pg_policy ON polrelid = r.oid WHERE polname <> ALL ('{${OUR_POLICIES.join()}}')`,
]

export function describeEscape({ kind, name, relation, problem }: Escape): string {
  return `${kind} ${name}${relation ? ` (${describeTable(relation)})` : ''} ${problem}`
}

export async function findEscapes(site: Site): Promise<Escape[]> {
  const checks = [
    ...everywhere,
    ...(site.isPooled ? whenPooled : []),
    ...((await isCitus(site.sql)) ? onCitus : []),
  ]
  return [
    ...(await selectIn<Escape>(
      site.sql,
      site.schema,
      checks.join(' UNION ALL '),
      site.sharedSchema,
    )),
    ...(site.isPooled ? await cascadeEscapes(site) : []),
  ]
}
