import { parseScript } from '@/lib/terrace/foundation/db/sql/parser'
import { tokenize } from '@/lib/terrace/foundation/db/sql/tokens'

const hazards: [RegExp, string][] = [
  [
    /\bDROP (TABLE|COLUMN(?! "data_key")|VIEW|TYPE)\b/i,
    'The running release still uses what this drops. Stop using it in one release, and drop it in the next.',
  ],
  [
    /\bRENAME (COLUMN|TO|VALUE)\b(?<!^ALTER INDEX.*)/i,
    'The running release knows the old name. Keep it with @map, or add the new one beside it.',
  ],
  [
    /\bADD COLUMN (?:\([^)]*\)|(?!DEFAULT)[^,(])*NOT NULL(?! DEFAULT)/i,
    'This fails on a table with rows, and the running release does not fill the column. Give it a default.',
  ],
  [
    /\bSET NOT NULL\b|\bDROP DEFAULT\b/i,
    'The running release may leave this column out. Fill it in one release, and require it in the next.',
  ],
  [
    /\bALTER COLUMN \S+ (SET DATA )?TYPE\b/i,
    'This may rewrite the table under a lock, and the running release expects the old type. Add a new column.',
  ],
  [
    /^CREATE UNIQUE INDEX/i,
    'This fails for a tenant that has duplicates, and the running release may still write them.',
  ],
  [
    /\bADD VALUE\b/i,
    'The running release cannot read a row with this value. Write none until every instance is new.',
  ],
  [
    /^CREATE (UNIQUE )?INDEX (?!CONCURRENTLY)/i,
    'Writes wait while this index is built. For a large table, write INDEX CONCURRENTLY.',
  ],
]

const onOneLine = (sql: string): string =>
  tokenize(sql)
    .map(({ gap, text, word }) => (gap && ' ') + (word === "'" ? "''" : text))
    .join('')

/** What would trouble the release that is still running while this is applied. */
export function deployWarnings(sql: string): { statement: string; advice: string }[] {
  const statements = parseScript(sql).map((statement) => onOneLine(statement.sql))
  const newTables = statements.flatMap(
    (code) => /^CREATE TABLE ("[^"]+"|\w+)/i.exec(code)?.[1] ?? [],
  )
  return statements
    .filter((code) => !newTables.includes(/\b(?:TABLE|ON) ("[^"]+"|\w+)/i.exec(code)?.[1] ?? ''))
    .flatMap((statement) =>
      hazards
        .filter(([pattern]) => pattern.test(statement))
        .map(([, advice]) => ({ statement, advice })),
    )
}
