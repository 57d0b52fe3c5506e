import { type Command, Option } from 'commander'
import { RECOVERY_PERIOD } from '@/config/lifecycle'
import { defaultPlan } from '@/config/plans'
import { DAY } from '@/lib/terrace/foundation/core/time'
import type { OperatorOperation } from '@/lib/terrace/kernel/operations/operator-operation'
import {
  addTenant,
  assignPlan,
  pauseTenant,
  purgeNow,
  removeTenant,
  resumeTenant,
} from '@/lib/terrace/management/console/manage-tenants'
import { discardAbandoned } from '@/lib/terrace/management/lifecycle/discard-tenant'
import { descendantsOf } from '@/lib/terrace/management/tenants/sub-tenants'
import { planKeys } from '@/lib/terrace/tenancy/plans/plan'
import { addArchiveCommands } from './archives'
import { withPauseOptions, withPlaceOptions } from './arguments'
import { confirm } from './confirm'
import { onControlPlane } from './database'
import { addImportCommand } from './import'
import { addInspectCommands } from './inspect'
import { move, type MoveOptions } from './move'
import { operate, showTenant, showTenants, tenantNamed } from './operate'
import type { Report } from './output'

async function andBelow(slug: string): Promise<string> {
  const { length } = await descendantsOf(await tenantNamed(slug))
  return length > 0 ? `${slug} and its ${length} sub-tenants` : slug
}

async function remove(slug: string): Promise<Report> {
  await confirm(
    `Delete ${await andBelow(slug)}? It can be recovered for ${RECOVERY_PERIOD / DAY} days.`,
  )
  await operate(removeTenant, { slug })
  return showTenant(slug)
}

async function purge(slug: string): Promise<Report> {
  await discardAbandoned() // Finishes a purge that was cut short.
  const all = await andBelow(slug)
  await confirm(`Remove all data of ${all} for good?`)
  await operate(purgeNow, { slug })
  return { json: { slug, status: 'purged' }, text: `Purged ${all}.` }
}

const change = (operation: OperatorOperation<unknown>) => (slug: string, options: object) =>
  onControlPlane(async () => {
    await operate(operation, { ...options, slug })
    return showTenant(slug)
  })

export function addTenantCommands(program: Command): void {
  const tenant = program.command('tenant').description('make, inspect, move and delete tenants')

  withPlaceOptions(tenant.command('create <slug>'))
    .description('make a tenant; an owner with no account is mailed a link to set one up')
    .requiredOption('--name <name>', "the workspace's name")
    .requiredOption('--owner <email>', "the owner's email address")
    .addOption(new Option('--plan <plan>', 'its plan').choices(planKeys).default(defaultPlan))
    .option('--parent <slug>', "make it a sub-tenant, on its root's plan")
    .action(change(addTenant))

  tenant
    .command('list')
    .description('list every tenant')
    .action(() => onControlPlane(showTenants))

  tenant
    .command('show <slug>')
    .description('show one tenant, where its rows are, and how far its move is')
    .action((slug: string) => onControlPlane(() => showTenant(slug)))

  withPlaceOptions(tenant.command('move <slug>'))
    .description('move its rows while it runs, or put it under another tenant')
    .option('--parent <slug>', 'its new parent')
    .option('--no-parent', 'make it a tree of its own')
    .addOption(
      new Option('--cancel', 'stop its queued or running move').conflicts([
        'isolation',
        'shard',
        'region',
        'parent',
      ]),
    )
    .action((slug: string, options: MoveOptions) => onControlPlane(() => move(slug, options)))

  tenant
    .command('plan <slug>')
    .description('change its plan, with no payment')
    .addOption(new Option('--plan <plan>', 'the new plan').choices(planKeys).makeOptionMandatory())
    .option('--version <n>', 'in place of the version on sale')
    .action(change(assignPlan))

  addArchiveCommands(tenant)
  addImportCommand(tenant)
  addInspectCommands(tenant)

  withPauseOptions(tenant.command('pause <slug>'))
    .description('take it and its sub-tenants down')
    .action(change(pauseTenant))

  tenant
    .command('resume <slug>')
    .description('open a tenant that is paused or deleted')
    .action(change(resumeTenant))

  tenant
    .command('delete <slug>')
    .description('close it and its sub-tenants, to be purged after the recovery period')
    .action((slug: string) => onControlPlane(() => remove(slug)))

  tenant
    .command('purge <slug>')
    .description('remove a deleted tenant for good, now')
    .action((slug: string) => onControlPlane(() => purge(slug)))
}
