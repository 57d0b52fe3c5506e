import { expect, test } from 'vitest'
import { guardCalls } from './guard-calls'
import { toPooledQuery } from './pooled-query'

const hidden = {
  key: 'hidden',
  columns: ['id', 'data_key', 'name'],
  primaryKey: ['data_key', 'id'],
}
const shapes = new Map([
  ['a', hidden],
  ['B', hidden],
  ['keyed', { key: 'declared', columns: ['id', 'data_key'], primaryKey: ['data_key', 'id'] }],
  ['shared', { key: null, columns: ['id'], primaryKey: ['id'] }],
])

// What is added stands between « and ».
const before = (text) => text.replace(/«.*?»/g, '')
const after = (text) => text.replace(/[«»]/g, '')

test.each([
  'INSERT INTO a (id) VALUES ($1) ON CONFLICT («data_key, »id) DO NOTHING',
  'insert into "B" (name) select x from a on conflict («data_key, »lower(name)) where true do nothing',
  'WITH x AS (INSERT INTO keyed (id) VALUES (1) ON CONFLICT («data_key, »id) DO NOTHING) INSERT INTO a (id) VALUES (1) ON CONFLICT («data_key, »id) DO NOTHING',
  'INSERT INTO keyed (n) VALUES (1) ON CONFLICT (data_key, n) DO NOTHING',
  "INSERT INTO a (name) VALUES ('é ON CONFLICT (x)') ON CONFLICT DO NOTHING",
  'INSERT INTO a« ("id", "name")» VALUES (f(1, 2), 3)',
  'INSERT INTO a« ("id")» VALUES (1), (2)',
  'INSERT INTO a AS t« ("id", "name")» SELECT 1, 2',
  'SELECT name FROM a GROUP BY« a.data_key,» id',
  'SELECT x.name, count(*) FROM a x LEFT JOIN "B" ON true GROUP BY« x.data_key,» x.id ORDER BY "B".id',
  'SELECT (SELECT name FROM "B" AS b GROUP BY« b.data_key,» b.id) FROM a GROUP BY name',
  'SELECT k FROM keyed k GROUP BY« k.data_key,» id',
  'SELECT count(*) FROM a GROUP BY id % 2',
  'SELECT count(*) FROM a GROUP BY ROLLUP (id)',
  'SELECT a FROM shared GROUP BY id',
])('pooled: %s', (text) => {
  expect(toPooledQuery(before(text), shapes)).toBe(after(text))
})

test.each([
  "SELECT «terrace.»nextval('s'), «terrace.»SETVAL ('s', 1), 'nextval(1)', nextval FROM t",
  'SELECT «terrace.without_key(»to_jsonb(t)«)», to_jsonb(t.x) FROM t',
  "CREATE FUNCTION f() RETURNS int AS $f$ BEGIN RETURN «terrace.»currval('s'); END $f$ LANGUAGE plpgsql",
])('guarded: %s', (text) => {
  expect(guardCalls(before(text))).toBe(after(text))
})
