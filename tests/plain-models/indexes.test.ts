import { beforeAll, describe, expect, test, vi } from 'vitest'
import { isolations } from '@/lib/terrace/foundation/db/placement'
import { setMigrations } from '@/tests/support/added-migrations'
import { makeOwner } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { column, raw, tamper } from '@/tests/support/raw'

vi.mock('@/lib/terrace/tenancy/migrations/read-migrations', async (original) =>
  (await import('@/tests/support/added-migrations')).withAdded(original),
)

setUpInstallation()

const migration = `
  CREATE EXTENSION pg_trgm;
  CREATE TYPE state AS ENUM ('usual', 'rare');
  CREATE TABLE items (id serial PRIMARY KEY, code text, name text, state state, price numeric, tags text[], facts jsonb);
  CREATE INDEX by_code ON items (code);
  CREATE INDEX by_trigram ON items USING gin (name gin_trgm_ops);
  CREATE INDEX by_state ON items (state);
  CREATE INDEX by_price ON items (price);
  CREATE INDEX by_tags ON items USING gin (tags);
  CREATE INDEX by_facts ON items USING gin (facts);
  CREATE INDEX by_words ON items USING gin (to_tsvector('simple', name))`

// Under a policy that compares a column, PostgreSQL uses an index for leakproof operators only.
const queries = [
  ['items_pkey', 'id = 77', true],
  ['by_code', "code = '77'", true],
  ['by_trigram', "name ILIKE '%c4ca4238%'", false],
  ['by_state', "state = 'rare'", false],
  ['by_price', 'price = 77', false],
  ['by_tags', "tags @> '{77}'", false],
  ['by_facts', `facts @> '{"n": 77}'`, false],
  ['by_words', "to_tsvector('simple', name) @@ to_tsquery('simple', 'c4ca4238')", false],
]

describe.each(isolations)('at the %s level', (isolation) => {
  let tenant
  beforeAll(async () => {
    await setMigrations(migration)
    tenant = (await makeOwner({ isolation })).tenant
    await raw(
      tenant,
      `INSERT INTO items (code, name, state, price, tags, facts)
       SELECT n, md5(n::text), CASE n WHEN 77 THEN 'rare' ELSE 'usual' END::state, n, ARRAY[n::text], jsonb_build_object('n', n)
       FROM generate_series(1, 10000) n`,
    )
    await tamper(tenant, 'VACUUM ANALYZE @.items')
  })

  test.each(queries)(
    '%s serves %s, unless pooled and not leakproof',
    async (index, condition, isLeakproof) => {
      const plan = (await column(tenant, `EXPLAIN SELECT id FROM items WHERE ${condition}`)).join(
        '\n',
      )
      const field = /^\w+/.exec(condition)[0]
      const isUsed = new RegExp(`${index}.*\\n.*Index Cond:.*\\b${field}\\b`).test(plan)
      expect(isUsed, plan).toBe(isolation !== 'pooled' || isLeakproof)
    },
  )
})
