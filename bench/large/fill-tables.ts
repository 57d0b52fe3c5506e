import type { TenantDb } from '@/lib/terrace/foundation/db/with-tenant'

export const ROWS = 10

/** Row n has the same value in every column of a type, so each foreign key finds its parent's row n. */
const INSERTS = `
  SELECT format('INSERT INTO %I (%s) SELECT %s FROM generate_series(1, ${ROWS}) n, (SELECT $1::text AS mark) given',
    relname, string_agg(quote_ident(attname), ', '), string_agg(format('(%s)::%s', CASE
      WHEN typcategory = 'A' THEN '''{}'''
      WHEN typcategory = 'B' THEN 'true'
      WHEN typcategory = 'D' THEN 'date ''2020-01-01'' + n'
      WHEN typcategory = 'E' THEN format('enum_first(NULL::%s)', t.oid::regtype)
      WHEN typcategory = 'N' THEN 'n'
      WHEN typname = 'uuid' THEN 'md5(n::text)'
      WHEN typname ~ '^json' THEN 'json_build_object(''n'', n)'
      ELSE 'n || mark' END, format_type(atttypid, atttypmod)), ', ')) AS text
  FROM pg_class c JOIN pg_attribute ON attrelid = c.oid JOIN pg_type t ON t.oid = atttypid
  WHERE relnamespace = current_schema()::regnamespace AND relkind = 'r' AND relname <> '_migrations'
    AND attnum > 0 AND NOT attisdropped
  GROUP BY relname`

let inserts: { text: string }[] | undefined

/** Gives every table of any schema a few rows, whose texts end in `mark`. */
export async function fillTables(db: TenantDb, mark: string): Promise<void> {
  inserts ??= await db.$queryRawUnsafe<{ text: string }[]>(INSERTS)
  await db.$executeRaw`SET CONSTRAINTS ALL DEFERRED`
  for (const { text } of inserts) await db.$executeRawUnsafe(text, mark)
}
