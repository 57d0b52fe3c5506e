import { type Command, Option } from 'commander'
import { control as controlPlane } from '@/lib/terrace/foundation/db/control'
import { mainShard } from '@/lib/terrace/foundation/db/owner'
import { loggingBlocked } from '@/lib/terrace/foundation/db/log-blocked'
import { hasEnv, isProduction } from '@/lib/terrace/foundation/env'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { dropAbandonedCopies } from '@/lib/terrace/management/rehearsal/leftovers'
import { migrateControl } from '@/lib/terrace/tenancy/migrations/migrate-control'
import {
  type MigrateOptions,
  migrateTenants,
  tenantsBehind,
} from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { migrationStatus } from '@/lib/terrace/tenancy/migrations/migration-status'
import { prepareShard } from '@/lib/terrace/tenancy/migrations/prepare-shard'
import { readMigrations } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { withScratchSchema } from '@/lib/terrace/tenancy/migrations/scratch-schema'
import {
  policyWarnings,
  tenantScripts,
} from '@/lib/terrace/tenancy/migrations/script/tenant-scripts'
import { writeMigration, type Written } from '@/lib/terrace/tenancy/migrations/write-migration'
import { checkChosen, type Chosen } from '@/lib/terrace/tenancy/tenants/chosen'
import { preparePlatform } from '@/lib/terrace/transport/runtime/startup-tasks'
import { repeated, wholeNumber } from './arguments'
import { onDatabase } from './database'
import { progress, type Report, table } from './output'
import { rehearseCommand } from './rehearse'

type Flags = MigrateOptions & { dryRun?: boolean; rehearse?: boolean; all?: boolean }

async function status(chosen: Chosen): Promise<Report> {
  const json = await migrationStatus(chosen)
  const { control, tenants } = json
  const lines = [
    `Control plane: ${control.pending.length > 0 ? `lacks ${control.pending.join(', ')}` : 'up to date'}`,
    tenants && `Tenants: ${tenants.total - tenants.behind.length} of ${tenants.total} up to date`,
    tenants &&
      table(
        tenants.behind.map(({ slug, pending, error }) => [slug, pending.join(', '), error ?? '']),
      ),
  ]
  return { json, text: lines.filter(Boolean).join('\n') }
}

async function migrate(options: MigrateOptions): Promise<Report> {
  const { control } = await migrationStatus()
  await preparePlatform()
  await checkChosen(options.tenant)
  const migrations = readMigrations('tenant')
  for (const warning of policyWarnings(tenantScripts(migrations)))
    console.error(`Warning: ${warning}`)
  // Else a fault in them would show only at the first sign-up.
  if ((await controlPlane().tenant.count()) === 0)
    await withScratchSchema('schema', migrations, async () => {})

  const [outcomes] = await Promise.all([
    migrateTenants({ ...options, onProgress: progress('Migrating') }),
    dropAbandonedCopies(),
  ])
  const failed = outcomes.filter(({ error }) => error)
  const migrated = outcomes.length - failed.length
  const left = (await tenantsBehind(migrations, options.tenant)).length - failed.length
  const lines = [
    `Control plane: ${control.pending.length > 0 ? `applied ${control.pending.join(', ')}` : 'up to date'}`,
    `Tenants: ${migrated} migrated, ${failed.length} failed${left > 0 ? `, ${left} not tried` : ''}`,
    table(failed.map(({ slug, error = '' }) => [slug, error])),
  ]
  return {
    json: {
      control: control.pending,
      migrated,
      failed: failed.map(({ slug, error }) => ({ slug, error })),
    },
    text: lines.filter(Boolean).join('\n'),
    failed: failed.length > 0,
  }
}

/** `notes` are its warnings, in words. */
export async function createMigration(
  ...args: Parameters<typeof writeMigration>
): Promise<Written & { notes: string[] }> {
  // No more than this: the generated client may be ahead of the control plane.
  await migrateControl()
  await prepareShard(mainShard)
  const written = await writeMigration(...args)
  const notes = written.warnings.map(({ statement, advice }) => `${statement}\n  ${advice}`)
  return { ...written, notes: written.notPooled ? [...notes, written.notPooled] : notes }
}

async function create(name: string, { control }: { control?: boolean }): Promise<Report> {
  const { notes, ...json } = await createMigration(control ? 'control' : 'tenant', name)
  const advice = json.isEmpty
    ? 'The Prisma schema has not changed, so it is empty. Write your SQL in it before you migrate.'
    : 'Read it, then apply it: npm run -s terrace -- migrate\nBefore you deploy it, try it on copies of real tenants: migrate --rehearse'
  return {
    json,
    text: [`Wrote ${json.path}`, ...notes.map((note) => `Warning: ${note}`), advice].join('\n'),
  }
}

export function addMigrateCommands(program: Command): void {
  const command = program
    .command('migrate')
    .description('bring the control plane and every tenant up to date')
    .option('--tenant <slug>', 'migrate only this tenant; repeat it for several', repeated)
    .option('--canary <n>', 'migrate this many first, and stop if one fails', wholeNumber(1, 1e6))
    .option('--concurrency <n>', 'schemas at a time, on each server', wholeNumber(1, 64), 4)
    .option('--dry-run', 'show what is pending, and change nothing')
    .addOption(
      new Option(
        '--rehearse',
        'try what is pending on throwaway copies of the largest tenants and a sample',
      ).conflicts(['dryRun', 'canary']),
    )
    .addOption(new Option('--all', 'with --rehearse, take every tenant').conflicts('tenant'))
    .allowExcessArguments()
    .action((options: Flags, { args: [word] }: Command) => {
      if (word)
        throw new SetupError(
          `There is no "migrate ${word}". There are: new, status. To choose a tenant, use --tenant.`,
        )
      if (options.all && !options.rehearse) throw new SetupError('--all goes with --rehearse.')
      if (!isProduction() && !hasEnv('DATABASE_URL'))
        console.error('DATABASE_URL is not set, so this is the development database.')
      if (options.rehearse) return rehearseCommand(options)
      return onDatabase(() =>
        options.dryRun ? status(options.tenant) : loggingBlocked(() => migrate(options)),
      )
    })

  command
    .command('new <name>')
    .allowExcessArguments(false)
    .description('write a migration for your changes to the Prisma schema')
    .option('--control', 'for prisma/control, in place of prisma/tenant')
    .action((name: string, options: { control?: boolean }) =>
      onDatabase(() => create(name, options)),
    )

  command
    .command('status')
    .description('show which schemas are behind')
    .action(() => onDatabase(() => status(command.opts<MigrateOptions>().tenant)))
}
