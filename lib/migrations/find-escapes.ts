import type { Sql } from '@/lib/db/owner'
import { POLICY } from './row-policy'
import { WITH_SCHEMA_OBJECTS } from './schema-objects'

const checks = [
  `SELECT format('Table %I needs the dataKey field that every tenant model has.', relname)
   FROM relations WHERE relkind IN ('r', 'p') AND data_key IS NULL`,

  `SELECT format('Unique key %s must begin with data_key, or it reveals other tenants'' values.',
     indexrelid::regclass)
   FROM relations r JOIN pg_index i ON i.indrelid = r.oid
   WHERE (indisunique OR indisexclusion) AND indkey[0] <> data_key
     AND NOT (indisprimary AND indnkeyatts = 1 AND EXISTS (
       SELECT FROM pg_attribute
       WHERE attrelid = r.oid AND attnum = indkey[0] AND atttypid = 'uuid'::regtype))`,

  `SELECT format('Foreign key %I must pair data_key with data_key in a table of the same schema.', conname)
   FROM relations r JOIN pg_constraint k ON k.conrelid = r.oid
   WHERE contype = 'f' AND r.data_key IS NOT NULL AND NOT EXISTS (
     SELECT FROM relations target
     WHERE target.oid = confrelid AND confkey[array_position(conkey, r.data_key)] = target.data_key)`,

  `SELECT format('Foreign key %I would set data_key to null. Use onDelete: Restrict or Cascade.', conname)
   FROM relations r JOIN pg_constraint k ON k.conrelid = r.oid
   WHERE contype = 'f' AND confdeltype = 'n' AND data_key = ANY (coalesce(confdelsetcols, conkey))`,

  `SELECT format('View %I must be made WITH (security_invoker = true).', relname)
   FROM relations WHERE relkind = 'v' AND NOT EXISTS (
     SELECT FROM pg_options_to_table(reloptions)
     WHERE option_name = 'security_invoker' AND option_value::boolean)`,

  `SELECT format('%I is a materialized view or foreign table, which has no row security.', relname)
   FROM relations WHERE relkind IN ('m', 'f')`,

  `SELECT format('Sequence %I would be shared by pooled tenants. Use a UUID in place of autoincrement.', relname)
   FROM relations WHERE relkind = 'S'`,

  `SELECT format('Function %I must not be SECURITY DEFINER.', proname)
   FROM objects JOIN pg_proc p ON p.oid = objid WHERE classid = 'pg_proc'::regclass AND prosecdef`,

  `SELECT format('Trigger %I would fire again when a tenant is moved. Do its work in an operation.', tgname)
   FROM relations r JOIN pg_trigger t ON t.tgrelid = r.oid WHERE NOT tgisinternal`,

  `SELECT format('Rule %I would run with the owner''s rights.', rulename)
   FROM relations r JOIN pg_rewrite w ON w.ev_class = r.oid WHERE rulename <> '_RETURN'`,

  `SELECT format('Policy %I would widen access. Only a RESTRICTIVE one can be added.', polname)
   FROM relations r JOIN pg_policy p ON p.polrelid = r.oid
   WHERE polpermissive AND polname <> '${POLICY}'`,
]

/** Whatever in a tenant schema would get round row security, each as a sentence. */
export async function findEscapes(sql: Sql, schema: string): Promise<string[]> {
  const { rows } = await sql.query<{ format: string }>(
    `${WITH_SCHEMA_OBJECTS} ${checks.join(' UNION ALL ')}`,
    [schema],
  )
  return rows.map((row) => row.format)
}
