// Schemas that are built to be looked at, and then dropped.
import { randomBytes, randomUUID } from 'node:crypto'
import { asOwner, mainShard, quoteName } from '@/lib/terrace/foundation/db/owner'
import type { Placement } from '@/lib/terrace/foundation/db/placement'
import { applyMigrations } from './apply-migrations'
import { installExtensions } from './extensions'
import { setKey } from './for-each-tenant'
import { HISTORY } from './history'
import { openSite, type Site } from './isolation/site'
import { applyTenantMigrations } from './migrate-schema'
import type { Migration, Target } from './read-migrations'
import { runScript, withinSchema } from './run-script'
import { extensionsOf, tenantScripts } from './script/tenant-scripts'

const scratchName = (): string => `scratch_${randomBytes(6).toString('hex')}`

function withScratch<T>(
  isolation: Placement['isolation'],
  build: (site: Site) => Promise<unknown>,
  work: (site: Site) => Promise<T>,
): Promise<T> {
  const [schema, sharedSchema, key] = [scratchName(), scratchName(), randomUUID()]
  const placement = { shard: mainShard, schema, isolation, dataKey: () => key }
  return asOwner(mainShard, async (sql) => {
    try {
      await build(await openSite(sql, placement, sharedSchema))
      // Again, because an extension may have added to the path.
      return await work(await openSite(sql, placement, sharedSchema))
    } finally {
      await sql.query(`DROP SCHEMA IF EXISTS ${schema}, ${sharedSchema} CASCADE`)
    }
  })
}

/** As a tenant at this level would have it, with shared tables of its own. */
export function withScratchSchema<T>(
  isolation: Placement['isolation'],
  migrations: Migration[],
  work: (site: Site) => Promise<T>,
): Promise<T> {
  return withScratch(
    isolation,
    (site) =>
      applyTenantMigrations(site.sql, site, migrations, { sharedSchema: site.sharedSchema }),
    work,
  )
}

async function buildPlain(bare: Site, migrations: Migration[]): Promise<unknown> {
  const scripts = tenantScripts(migrations)
  await installExtensions(bare.sql, bare, extensionsOf(scripts))
  const site = await openSite(bare.sql, bare, bare.sharedSchema)
  return applyMigrations(site.sql, site.schema, scripts, {
    searchPath: site.searchPath,
    statementsOf: ({ statements }) => statements.all,
    afterBegin: () => setKey(site, site.dataKey()),
    run: (statements) =>
      runScript(
        site.sql,
        statements.flatMap((each) => withinSchema(site, each)),
      ),
  })
}

/** As Prisma would have made it: every table in one schema, with no guards and no history. */
export function withPlainSchema<T>(
  target: Exclude<Target, 'shard'>,
  migrations: Migration[],
  work: (site: Site) => Promise<T>,
): Promise<T> {
  async function build(site: Site): Promise<void> {
    const { sql, schema } = site
    await (target === 'tenant'
      ? buildPlain(site, migrations)
      : applyMigrations(sql, schema, migrations))
    await sql.query(`DROP TABLE IF EXISTS ${quoteName(schema)}.${HISTORY}`)
  }
  return withScratch('schema', build, work)
}
