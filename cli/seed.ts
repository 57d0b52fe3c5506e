import { readFile } from 'node:fs/promises'
import type { Command } from 'commander'
import { seedBuiltInRoles } from '@/lib/terrace/identity/roles/shared-roles'
import { seedFile } from '@/lib/terrace/management/seed/seed-file'
import { seedTenants } from '@/lib/terrace/management/seed/seed-tenants'
import { seedShared } from '@/lib/terrace/tenancy/migrations/seed-shared'
import { shardsInUse } from '@/lib/terrace/tenancy/shards/shards'
import { typedPath, wholeNumber } from './arguments'
import { onControlPlane } from './database'
import { progress, type Report, valueOrExit } from './output'

async function seed(file: string | undefined, count: number): Promise<Report> {
  await seedBuiltInRoles()
  for (const shard of await shardsInUse()) await seedShared(shard)
  const added = file ? valueOrExit(await seedFile(await readFile(typedPath(file)))) : undefined
  const samples = valueOrExit(await seedTenants(count, progress('Seeding')))
  const lines = [
    'Built-in roles are up to date.',
    added &&
      `${file}: ${added.roles} roles written, ${added.tenants} tenants and ${added.members} members added`,
    count > 0 && `Tenants: ${samples.created} created, ${samples.skipped} already there`,
  ]
  return { json: { ...samples, file: added }, text: lines.filter(Boolean).join('\n') }
}

export function addSeedCommand(program: Command): void {
  program
    .command('seed [file]')
    .description(
      'write the built-in roles and shared data, and add the roles, tenants and members in a JSON file',
    )
    .option('--tenants <n>', 'make t1 to tN with sample data', wholeNumber(1, 1e6))
    .action((file: string | undefined, { tenants = 0 }: { tenants?: number }) =>
      onControlPlane(() => seed(file, tenants)),
    )
}
