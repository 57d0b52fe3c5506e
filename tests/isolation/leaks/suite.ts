// Whatever a schema holds besides tables. Where it can, a test takes the cure away, and sees the leak.
import { inspect } from 'node:util'
import { beforeAll, describe, expect, test } from 'vitest'
import { tagOf } from '@/lib/terrace/foundation/db/sql/hide-key'
import { tenantLogin } from '@/lib/terrace/foundation/db/tenant-login'
import { migrateSchema } from '@/lib/terrace/tenancy/migrations/migrate-schema'
import { readMigrations, toMigration } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { setMigrations } from '@/tests/support/added-migrations'
import { query } from '@/tests/support/database'
import { makeOwner } from '@/tests/support/factories'
import { column, raw, tamper } from '@/tests/support/raw'
import { cascadingTrigger, everywhere, materializedView } from './migrations'

const REFUSED = /permission denied|does not exist/

export function describeLeaks(isolation, { shard = 'main', isDistributed = false } = {}) {
  const [isPooled, hasNeighbours] = [isolation === 'pooled', isolation === 'schema']
  // Neither the pooled schema nor one on a worker of Citus can have these.
  const ownOnly = isPooled || isDistributed ? [] : [`${cascadingTrigger}; ${materializedView}`]
  const isOnCitus = shard !== 'main'
  let a, b, login

  const ofB = (text) => text.replaceAll('@', b.placement.schema)
  /** What A gets from SQL that names B's schema. In the pooled schema that is its own. */
  const seenByA = (...texts) =>
    column(a, ...texts.map(ofB)).catch((error) =>
      REFUSED.test(error.message) ? [] : Promise.reject(error),
    )

  async function withoutCure(remove, restore, work) {
    if (isOnCitus) return // It checks the policy again on each shard, which hides most of these leaks.
    await tamper(b, remove.replaceAll('%', login.name))
    await work().finally(() => tamper(b, restore.replaceAll('%', login.name)))
  }

  describe(`what else a schema holds, at the ${isolation} level${isDistributed ? ', on a worker' : ''}`, () => {
    beforeAll(async () => {
      await setMigrations(everywhere, ...ownOnly)
      a = (await makeOwner({ isolation, shard })).tenant
      b = (await makeOwner({ isolation, shard })).tenant
      login = await tenantLogin(b.placement.shard)
      await raw(a, "INSERT INTO notes (text, country) VALUES ('A', 'NL')")
      await raw(b, "INSERT INTO notes (text) VALUES ('B'), ('B'), ('B')")
      if (ownOnly.length) await raw(b, 'REFRESH MATERIALIZED VIEW digest')
      await tamper(b, `ANALYZE @.notes${ownOnly.length ? ', @._digest' : ''}`)
    })

    test.each([
      'SELECT text FROM @.notes',
      'SELECT text FROM @.texts',
      'SELECT @.first_text_in_sql()',
      'UPDATE @.notes SET rank = NULL RETURNING text',
      "SELECT query_to_xml('SELECT text FROM @.notes', true, true, '')::text",
    ])('%s shows nothing of the other', async (text) => {
      await column(b, text.replaceAll('@.', ''))
      expect((await seenByA(text)).join()).not.toContain('B')
    })

    if (!isPooled)
      test.each([
        'INSERT INTO @.folders VALUES (7)',
        'DELETE FROM @.notes',
        'MERGE INTO @.notes USING (SELECT 1) one ON true WHEN MATCHED THEN DELETE',
        ...(isOnCitus ? [] : ['EXPLAIN SELECT FROM @.notes']),
        'DECLARE peek CURSOR FOR SELECT text FROM @.notes; FETCH peek',
      ])('%s is refused', async (text) => {
        await expect(raw(a, ofB(text))).rejects.toThrow(REFUSED)
      })

    test("a function's cached plan does not serve the next tenant", async () => {
      const afterB = async () => {
        for (let i = 0; i < 2; i++) expect(await column(b, 'SELECT first_text()')).toEqual(['B'])
        return seenByA('SELECT @.first_text()')
      }
      expect(await afterB()).not.toContain('B')
      if (!hasNeighbours) return
      const set = 'UPDATE terrace.settings SET has_functions ='
      // The leak takes luck: the same connection, and no other test's DDL to reset its plans.
      await withoutCure(`${set} false`, `${set} true`, () =>
        expect.poll(afterB, { timeout: 20_000 }).toEqual(['B']),
      )
    })

    test('a unit whose COMMIT fails leaves no plan or prepared statement', async () => {
      const failing = raw(
        b,
        'PREPARE kept AS SELECT text FROM notes',
        'EXECUTE kept',
        'SELECT first_text()',
        'UPDATE notes SET rank = 1',
      )
      await expect(failing).rejects.toThrow(isDistributed ? /could not commit/ : /unique/i)
      // Behind a pooler this gets the connection that B had, without entering it.
      const next = login.pooledUrl.href
      if (!isPooled)
        await expect(query(next, ofB('SELECT @.first_text()'))).rejects.toThrow(REFUSED)
      expect(await seenByA('EXECUTE kept')).toEqual([])
    })

    if (hasNeighbours && ownOnly.length)
      test('a trigger that a cascade fires stays in its own schema', async () => {
        const own = a.placement.schema
        const fire = () =>
          raw(
            a,
            'INSERT INTO folders VALUES (1)',
            'INSERT INTO pages VALUES (1)',
            ofB('SET LOCAL search_path = @'),
            `DELETE FROM ${own}.folders`,
          )
        await fire()
        expect([await column(a, 'TABLE texts'), await column(b, 'TABLE texts')]).toEqual([
          ['A!'],
          ['B', 'B', 'B'],
        ])

        await withoutCure(
          `ALTER FUNCTION ${own}.mark RESET search_path`,
          "UPDATE @.notes SET text = 'B'",
          async () => {
            await fire()
            expect(await column(b, 'TABLE texts')).toContain('B!')
          },
        )
      })

    test('a view runs as its reader, also after a part of a migration has replaced it', async () => {
      const half = `CREATE OR REPLACE VIEW texts AS SELECT text FROM notes;
        CREATE INDEX CONCURRENTLY notes_text ON notes (text); ALTER TABLE nothing ADD x int`
      const migrations = [...readMigrations('tenant'), toMigration('99_half', half)]
      await expect(migrateSchema(b.placement, migrations)).rejects.toThrow(/nothing/)
      expect(await seenByA('TABLE @.texts')).not.toContain('B')
      if (isolation === 'database') return

      const set = (value) => `ALTER VIEW @.texts SET (security_invoker = ${value})`
      await withoutCure(set(false), set(true), async () =>
        expect(await seenByA('TABLE @.texts')).toContain('B'),
      )
    })

    if (ownOnly.length)
      test('a materialized view is read and refreshed by its tenant alone', async () => {
        expect(await column(b, 'TABLE digest_again')).toEqual(['B', 'B', 'B'])
        for (const text of [
          'TABLE @.digest',
          'TABLE @._digest',
          'TABLE @.digest_again',
          "CALL terrace.refresh('@.digest', false)",
        ])
          await expect(raw(a, ofB(text)), text).rejects.toThrow(REFUSED)
        if (hasNeighbours)
          await withoutCure(
            'GRANT SELECT ON @._digest TO %',
            'REVOKE ALL ON @._digest FROM %',
            async () => expect(await seenByA('TABLE @._digest')).toContain('B'),
          )
      })

    test('a sequence is neither read nor moved by another tenant', async () => {
      expect(await column(b, "SELECT setval('tickets', 700)")).toEqual([700n])
      for (const text of [
        "SELECT nextval('@.tickets')",
        "SELECT currval('@.tickets')",
        "SELECT terrace.next_of('@.tickets')",
        `SELECT query_to_xml('SELECT next' || 'val(''@.tickets'')', true, true, '')::text`,
        'SELECT last_value FROM @.tickets',
        'SELECT last_value FROM pg_sequences',
        'SELECT next FROM terrace.counters',
      ])
        expect((await seenByA(text)).join(), text).not.toMatch(/70\d/)
      await seenByA("SELECT setval('@.tickets', 5)")
      expect(await column(b, "SELECT nextval('tickets')")).toEqual([701n])
      if (hasNeighbours)
        await withoutCure(
          'GRANT SELECT ON @.tickets TO %',
          'REVOKE ALL ON @.tickets FROM %',
          async () => expect(await seenByA('SELECT last_value FROM @.tickets')).toEqual([701n]),
        )
    })

    test('statistics of columns, expressions and materialized views stay hidden', async () => {
      const common = `
        SELECT most_common_vals::text FROM pg_stats WHERE schemaname = '@'
        UNION ALL SELECT most_common_vals::text FROM pg_stats_ext WHERE schemaname = '@'`
      if (!isOnCitus) expect(JSON.stringify((await tamper(b, common)).rows)).toContain('{B}')
      expect(await seenByA(common)).toEqual([])
    })

    test('a shared table is read and joined by every tenant, and written by none', async () => {
      expect(await column(a, 'SELECT code FROM notes JOIN countries ON code = country')).toEqual([
        'NL',
      ])
      await expect(raw(a, "UPDATE notes SET country = 'XX'")).rejects.toThrow(/foreign key/i)
      for (const text of [
        "INSERT INTO countries VALUES ('XX')",
        "UPDATE countries SET code = 'XX'",
        'DELETE FROM countries',
        'TRUNCATE countries CASCADE',
      ])
        await expect(raw(a, text), text).rejects.toThrow(/permission denied/)
      expect(await column(b, 'TABLE countries')).toEqual(['NL'])
    })

    test('neither a whole row nor an error that quotes one shows the data key', async () => {
      const key = a.placement.dataKey()
      const shown = new RegExp(`"data_key|${key}|${tagOf(key)}`)
      await raw(a, 'INSERT INTO folders VALUES (9)', 'INSERT INTO keyed (folder) VALUES (9)')
      for (const table of ['notes t', 'keyed t WHERE metadata_key IS NULL']) {
        const all = `(SELECT json_agg(t) FROM ${table})`
        const rows = await raw(a, `SELECT *, to_jsonb(t.*), ${all}, t::text AS whole FROM ${table}`)
        expect(JSON.stringify(rows)).not.toMatch(shown)
      }

      const error = await raw(a, 'DELETE FROM folders WHERE id = 9').catch((error) => error)
      expect(error.message).toMatch(/check constraint/)
      expect(inspect(error, { depth: null })).not.toContain(key)
    })
  })
}
