import fc from 'fast-check'
import { expect } from 'vitest'
import { test } from '@/tests/support/stripe/provider-fixture'
import { toMigration } from './read-migrations'
import { checkMigration, deployWarnings } from './review-migration'
import { splitStatements } from './split-statements'

test('a script is cut only at the semicolons that end statements', () => {
  const hidden = fc.constantFrom(
    "';'",
    "E'\\';'",
    '";"',
    '$$;$$',
    '$a$ $$; $a$',
    '/* ; /* ; */ ; */ 1',
    '-- ;\n1',
    '(1;2)',
    'CASE WHEN a THEN 1 END',
    'BEGIN ATOMIC SELECT 1; END',
    'a$b$',
  )
  const statement = fc.array(hidden, { minLength: 1 }).map((parts) => `SELECT ${parts.join(' ')}`)
  fc.assert(
    fc.property(fc.array(statement), (statements) => {
      expect(splitStatements(statements.join(';\n')).map(({ sql }) => sql)).toEqual(statements)
    }),
  )
})

test.each([
  'CREATE TABLE other.notes ()',
  'ALTER TABLE IF EXISTS "other"."notes" ADD x int',
  'CREATE INDEX i ON other.notes (x)',
  'INSERT INTO notes SELECT * FROM control.accounts',
  'DO $$ BEGIN DELETE FROM public.notes; END $$',
  'SET search_path = other',
  'CREATE SCHEMA other',
  'BEGIN; SELECT 1; COMMIT',
  'CREATE INDEX CONCURRENTLY ON notes (x)',
])('is refused: %s', (sql) => {
  expect(() => checkMigration(toMigration('1_test', sql))).toThrow(/The migration 1_test/)
})

test.each([
  "UPDATE orders o SET note = 'see public.example.com' FROM buyers b WHERE b.id = o.buyer_id -- public.x",
  'SELECT extract(year FROM o.due_on) FROM orders o JOIN buyers b ON b.id = o.buyer_id',
  'INSERT INTO a VALUES (1) ON CONFLICT (x) DO UPDATE SET x = excluded.x',
  'DO $$ BEGIN PERFORM FROM pg_catalog.pg_class; END $$',
])('is accepted: %s', (sql) => {
  expect(() => checkMigration(toMigration('1_test', sql))).not.toThrow()
})

test.each([
  ['ALTER TABLE "a" DROP COLUMN "b"', 1],
  ['ALTER TABLE "a" RENAME COLUMN "b" TO "c"', 1],
  ['ALTER TABLE "a" ADD COLUMN "b" DECIMAL(9,2) NOT NULL', 1],
  ['ALTER TABLE "a" ADD COLUMN "b" TEXT, ADD COLUMN "c" INT NOT NULL DEFAULT 0', 0],
  ['ALTER TABLE "a" ALTER COLUMN "b" SET NOT NULL, ALTER COLUMN "b" SET DATA TYPE INT', 2],
  ['CREATE INDEX "i" ON "a"("b")', 1],
  ['CREATE INDEX CONCURRENTLY "i" ON "a"("b")', 0],
  ['CREATE TABLE "a" ("b" INT NOT NULL); CREATE INDEX "i" ON "a"("b")', 0],
  ['ALTER INDEX "i" RENAME TO "j"', 0],
])('%s gets %i warnings', (sql, count) => {
  expect(deployWarnings(sql)).toHaveLength(count)
})
