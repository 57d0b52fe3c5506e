import { stat } from 'node:fs/promises'
import { pathToFileURL } from 'node:url'
import type { Command } from 'commander'
import pMap from 'p-map'
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { HOUR } from '@/lib/terrace/foundation/core/time'
import { type TenantDb, withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { findTenants, type Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { repeated, typedPath, wholeNumber } from './arguments'
import { onControlPlane } from './database'
import { tenantNamed } from './operate'
import { keepStdoutClean, progress, type Report, table, toJson } from './output'

/** A script's default export. It runs once for each tenant, as one unit of work. */
export type Script = (
  db: TenantDb,
  tenant: { id: string; slug: string; name: string; plan: string },
) => unknown

type Options = { tenant?: string[]; all?: boolean; readOnly?: boolean; concurrency: number }

async function loadScript(path: string): Promise<Script> {
  await stat(typedPath(path))
  // For a script in a folder where TypeScript means CommonJS. The standalone folder has no tsx.
  const tsx = await import('tsx/cjs/api').catch(() => undefined)
  if (
    !tsx &&
    /\.[cm]?tsx?$/.test(path) &&
    !('typescript' in process.features && process.features.typescript)
  )
    throw new SetupError('This Node does not read TypeScript. Write the script as an .mjs file.')
  tsx?.register()
  type Loaded = { default?: Script | { default?: Script } }
  const { default: found } = (await import(pathToFileURL(typedPath(path)).href)) as Loaded
  // Outside a package of ES modules, the export is one level further in.
  const script = typeof found === 'function' ? found : found?.default
  if (typeof script !== 'function')
    throw new SetupError(`${path} needs: export default async (db, tenant) => { … }`)
  return script
}

async function run(
  path: string,
  { tenant: only, all, readOnly, concurrency }: Options,
): Promise<Report> {
  if (Boolean(only) === Boolean(all)) throw new SetupError('Choose either --tenant SLUG or --all.')
  keepStdoutClean()
  const script = await loadScript(path)
  const tenants = only
    ? await pMap(only, tenantNamed, { concurrency: 1 })
    : await findTenants({ status: { not: 'deleted' } })
  const onProgress = progress('Running')
  let done = 0

  async function runIn(
    tenant: Tenant,
  ): Promise<{ slug: string; result?: unknown; error?: string }> {
    const { id, slug, name, plan } = tenant
    try {
      const work = async (db: TenantDb): Promise<unknown> =>
        await script(db, { id, slug, name, plan })
      return { slug, result: await withTenant(tenant, work, { readOnly, timeout: HOUR }) }
    } catch (error) {
      return { slug, error: messageOf(error).trim() }
    } finally {
      onProgress(++done, tenants.length)
    }
  }

  const json = await pMap(tenants, runIn, { concurrency })
  const rows = json.map(({ slug, result, error }) => [
    slug,
    error ? `Failed: ${error}` : (toJson(result) ?? 'Done'),
  ])
  return { json, text: table(rows), failed: json.some(({ error }) => error) }
}

export function addRunCommand(program: Command): void {
  program
    .command('run <script>')
    .description(
      "run a script's default export inside tenants; a failure rolls back that tenant only",
    )
    .option('--tenant <slug>', 'in this tenant; repeat it for several', repeated)
    .option('--all', 'in every tenant that is not deleted')
    .option('--read-only', 'refuse any write')
    .option('--concurrency <n>', 'tenants at a time', wholeNumber(1, 64), 4)
    .action((script: string, options: Options) => onControlPlane(() => run(script, options)))
}
