import { type Command, Option } from 'commander'
import { defaultPlan } from '@/config/plans'
import { sqlState } from '@/lib/terrace/foundation/db/owner'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { parseInput } from '@/lib/terrace/foundation/input/parse-input'
import { systemOperator } from '@/lib/terrace/kernel/access/operators'
import { newTenantInput } from '@/lib/terrace/management/console/manage-tenants'
import { createTenantFor } from '@/lib/terrace/management/provisioning/create-tenant-for'
import { describeFailure } from '@/lib/terrace/tenancy/migrations/apply-migrations'
import { planKeys } from '@/lib/terrace/tenancy/plans/plan'
import {
  type Imported,
  importRows,
  type Source,
  withSource,
} from '@/lib/terrace/tenancy/transfer/import-rows'
import { withPlaceOptions } from './arguments'
import { onControlPlane } from './database'
import { showTenant } from './operate'
import { progress, type Report, table, valueOrExit } from './output'

type Options = { from: string; schema?: string }

/** The message never repeats the URL, which has a password in it. */
function sourceOf({ from, schema }: Options): Source {
  const url = URL.parse(from)
  if (!url || !/^postgres(ql)?:$/.test(url.protocol))
    throw new SetupError('--from must be a URL like postgresql://user:password@host:5432/database')
  return { url, schema: schema ?? url.searchParams.get('schema') ?? 'public' }
}

async function importTenant(slug: string, options: Options): Promise<Report> {
  const { owner, ...wanted } = valueOrExit(parseInput(newTenantInput, { ...options, slug }))
  let imported: Imported = { tables: {}, shared: [] }

  const created = await withSource(sourceOf(options), (source) =>
    createTenantFor(
      { email: owner, mail: true },
      {
        ...wanted,
        async load(tenant) {
          imported = await importRows(tenant, source, { onRows: progress('Copying') })
        },
      },
      systemOperator(),
    ),
  ).catch((cause: unknown) => {
    if (!sqlState(cause)) throw cause
    throw new SetupError(`Nothing was imported: ${describeFailure(cause)}`, { cause })
  })

  const { json, text } = await showTenant(valueOrExit(created).slug)
  const lines = [
    text,
    'These tables were copied, and their counts and checksums match:',
    table(Object.entries(imported.tables).map(([name, count]) => [name, String(count)])),
    imported.shared.length > 0 && `Shared, and so not copied: ${imported.shared.join(', ')}`,
  ]
  return { json: { ...(json as object), ...imported }, text: lines.filter(Boolean).join('\n\n') }
}

export function addImportCommand(tenant: Command): void {
  withPlaceOptions(tenant.command('import <slug>'))
    .description('make a tenant from a single-tenant database with the same models')
    .requiredOption('--from <url>', "that database's URL; it is only read")
    .option('--schema <name>', "its schema, in place of the URL's or public")
    .requiredOption('--name <name>', "the workspace's name")
    .requiredOption('--owner <email>', "the owner's email address")
    .addOption(new Option('--plan <plan>', 'its plan').choices(planKeys).default(defaultPlan))
    .action((slug: string, options: Options) => onControlPlane(() => importTenant(slug, options)))
}
