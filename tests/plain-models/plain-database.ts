import { readFileSync } from 'node:fs'
import { PrismaPg } from '@prisma/adapter-pg'
import { PrismaClient } from '@/lib/db/generated/tenant/client'
import { createDatabase, query } from '@/tests/support/database'

export const migrationSql = readFileSync(new URL('fixture/migration.sql', import.meta.url), 'utf8')

/** Prisma as an app without Terrace has it, on a database of its own. */
export async function openPlainDatabase() {
  const connectionString = await createDatabase()
  await query(connectionString, migrationSql)
  return new PrismaClient({ adapter: new PrismaPg({ connectionString }), errorFormat: 'minimal' })
}

/** The keys of the rows that there are, and how far each sequence has counted. */
export async function readKeys(plain) {
  const [{ keys }] = await plain.$queryRaw`
    SELECT json_build_object(
      'writers', ARRAY(SELECT id FROM "Writer" ORDER BY 1),
      'essays', ARRAY(SELECT id FROM "Essay" ORDER BY 1),
      'shelves', ARRAY(SELECT id FROM bookshelves ORDER BY 1),
      'duties', ARRAY(SELECT id FROM "GuildDuty" ORDER BY 1),
      'guilds', ARRAY(SELECT code FROM "WritersGuild" ORDER BY 1),
      'seats', ARRAY(SELECT to_jsonb(s) - 'votes' FROM "GuildSeat" s ORDER BY 1),
      'sequences', (SELECT json_object_agg(sequencename, last_value) FROM pg_sequences)
    ) AS keys`
  return keys
}

export async function rewindSequences(plain, { sequences }) {
  await plain.$executeRaw`
    SELECT setval(quote_ident(key), coalesce(value::bigint, 1), value IS NOT NULL)
    FROM json_each_text(${JSON.stringify(sequences)}::json)`
}
