import { inTransaction } from '@/lib/terrace/foundation/db/owner'
import { TRACKING_TRIGGER } from '@/lib/terrace/foundation/db/placement'
import { IS_NO_CAST } from '@/lib/terrace/tenancy/migrations/enum-casts'
import type { Site } from '@/lib/terrace/tenancy/migrations/isolation/site'
import { selectIn } from '@/lib/terrace/tenancy/migrations/schema-objects'

/** Each part of a schema's structure by name, like `column invoices.total`, with its definition. */
export type Structure = Map<string, string>

/** The catalog prints names as the search path shows them. */
export function onPath<T>({ sql, searchPath }: Site, work: () => Promise<T>): Promise<T> {
  return inTransaction(sql, async () => {
    await sql.query(`SET LOCAL search_path = ${searchPath}`)
    return work()
  })
}

export async function describeSchema(site: Site, schema = site.schema): Promise<Structure> {
  const rows = await onPath(site, () =>
    selectIn<{ part: string; definition: string }>(
      site.sql,
      schema,
      `SELECT 'table ' || relname AS part, relkind::text AS definition FROM relations
       UNION ALL
       SELECT format('column %s.%s', relname, attname),
         concat_ws(' ', format_type(atttypid, atttypmod),
           (SELECT 'COLLATE ' || attcollation::regcollation FROM pg_type WHERE oid = atttypid AND typcollation <> attcollation),
           CASE WHEN attnotnull THEN 'NOT NULL' END,
           (SELECT 'DEFAULT ' || pg_get_expr(adbin, adrelid) FROM pg_attrdef WHERE adrelid = r.oid AND adnum = attnum))
       FROM relations r JOIN pg_attribute ON attrelid = r.oid WHERE attnum > 0 AND NOT attisdropped
       UNION ALL
       SELECT 'index ' || indexrelid::regclass,
         pg_get_indexdef(indexrelid, 0, true) || CASE WHEN indisvalid THEN '' ELSE ' (invalid)' END
       FROM relations r JOIN pg_index ON indrelid = r.oid
       UNION ALL
       SELECT format('constraint %s.%s', relname, conname), pg_get_constraintdef(k.oid)
       FROM relations r JOIN pg_constraint k ON conrelid = r.oid WHERE contype IN ('f', 'c')
       UNION ALL
       SELECT 'type ' || objid::regtype, string_agg(enumlabel, ', ' ORDER BY enumsortorder)
       FROM objects JOIN pg_enum ON enumtypid = objid WHERE classid = 'pg_type'::regclass GROUP BY objid
       UNION ALL
       SELECT format('trigger %s.%s', relname, tgname), concat_ws(' ', pg_get_triggerdef(t.oid, true), nullif(tgenabled::text, 'O'))
       FROM relations r JOIN pg_trigger t ON tgrelid = r.oid WHERE NOT tgisinternal AND tgname <> '${TRACKING_TRIGGER}'
       UNION ALL
       SELECT 'function ' || p.oid::regprocedure, 'a body with the hash ' || md5(prosrc)
       FROM objects JOIN pg_proc p ON p.oid = objid WHERE classid = 'pg_proc'::regclass AND ${IS_NO_CAST}`,
    ),
  )
  return new Map(rows.map(({ part, definition }) => [part, definition]))
}

/** How `found` differs from `wanted`, in sentences. */
export function differences(wanted: Structure, found: Structure): string[] {
  return [...new Set([...wanted.keys(), ...found.keys()])].flatMap((part) => {
    const [should, is] = [wanted.get(part), found.get(part)]
    if (should === is) return []
    if (is === undefined) return `The ${part} is missing (${should}).`
    return should === undefined
      ? `The ${part} is in no migration.`
      : `The ${part} is ${is}, and should be ${should}.`
  })
}
