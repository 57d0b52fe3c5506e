import { execFile } from 'node:child_process'
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { inTransaction, ownerUrl } from '@/lib/terrace/foundation/db/owner'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import type { Site } from './isolation/site'
import { readPrismaFiles } from './prisma-models'
import type { Target } from './read-migrations'
import { selectIn } from './schema-objects'

function readDefaults({ sql, schema }: Site, path: string): Promise<{ text: string }[]> {
  return inTransaction(sql, async () => {
    await sql.query(`SET LOCAL search_path = ${path}`)
    const query =
      'SELECT pg_get_expr(adbin, adrelid) AS text FROM relations r JOIN pg_attrdef d ON adrelid = r.oid ORDER BY d.oid'
    return selectIn(sql, schema, query)
  })
}

/**
 * Prisma has only the one schema on its path, so it reads `extensions.uuid_generate_v4()` where the
 * model says `uuid_generate_v4()`. Each such pair is the model's text, and then what Prisma reads.
 */
async function qualifiedDefaults(site: Site): Promise<[string, string][]> {
  const [short, long] = [
    await readDefaults(site, site.searchPath),
    await readDefaults(site, site.schema),
  ]
  return short
    .map(({ text }, index): [string, string] => [text, long[index]?.text ?? text])
    .filter(([text, read]) => text !== read)
}

async function writeFiles(
  target: Target,
  folder: string,
  pairs: [string, string][],
): Promise<void> {
  for (const [path, text] of readPrismaFiles(target)) {
    const asRead = pairs.reduce(
      (each, [short, long]) =>
        each.replaceAll(
          `dbgenerated(${JSON.stringify(short)})`,
          () => `dbgenerated(${JSON.stringify(long)})`,
        ),
      text,
    )
    await mkdir(dirname(join(folder, path)), { recursive: true })
    await writeFile(join(folder, path), asRead)
  }
}

/** Asks Prisma's CLI for the SQL that turns the site's schema into what the models describe. */
export async function prismaDiff(target: Target, site: Site): Promise<string> {
  const url = ownerUrl(site.shard)
  url.searchParams.set('schema', site.schema)
  const folder = await mkdtemp(join(tmpdir(), 'terrace-'))
  const [config, models] = [join(folder, 'prisma.config.mjs'), join(folder, target)]
  try {
    const pairs = await qualifiedDefaults(site)
    await writeFiles(target, models, pairs)
    await writeFile(
      config,
      `export default ${JSON.stringify({ schema: models, datasource: { url } })}`,
    )
    const { stdout } = await promisify(execFile)(
      process.execPath,
      [
        ...[
          'node_modules/prisma/build/index.js',
          'migrate',
          'diff',
          '--script',
          '--config',
          config,
        ],
        ...['--from-config-datasource', '--to-schema', models],
      ],
      { maxBuffer: Infinity },
    )
    const sql = pairs
      .reduce((each, [short, long]) => each.replaceAll(long, () => short), stdout)
      .replaceAll(`"${site.schema}".`, '')
    // The runner brings the transaction.
    return `${sql.replace(/^(BEGIN|COMMIT);\n|^-- This is an empty migration.*/gm, '').trim()}\n`
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string }
    throw new SetupError(`Prisma could not compare the schemas.\n${stderr || message}`)
  } finally {
    await rm(folder, { recursive: true, force: true })
  }
}
