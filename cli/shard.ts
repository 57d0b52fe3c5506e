import { type Command, Option } from 'commander'
import { MAIN_SERVER } from '@/lib/terrace/foundation/env'
import type { OperatorOperation } from '@/lib/terrace/kernel/operations/operator-operation'
import {
  addShard,
  changeShard,
  listShards,
  removeShard,
} from '@/lib/terrace/management/console/shards'
import { drainConcurrency, type DrainWish } from '@/lib/terrace/management/moves/start-drain'
import { wholeNumber } from './arguments'
import { confirm } from './confirm'
import { onControlPlane } from './database'
import { cancelDrain, drain } from './drain'
import { operate } from './operate'
import { listing, type Report } from './output'

const columns = [
  'name',
  'server',
  'database',
  'region',
  'tenants',
  'schemas',
  'capacity',
  'reservedFor',
  'isUp',
] as const

async function list(only?: string): Promise<Report> {
  const shards = (await operate(listShards)).filter(({ name }) => !only || name === only)
  return { json: only ? shards[0] : shards, text: listing(shards, columns) }
}

function withSettings(command: Command): Command {
  return command
    .option('--region <region>', 'where it is, like eu')
    .option('--capacity <n>', 'how many schemas it takes; 0 closes it to new tenants')
    .option('--reserve <slug>', 'keep it for this tenant and its sub-tenants')
}

const save = (operation: OperatorOperation<unknown>) => (name: string, options: object) =>
  onControlPlane(async () => {
    await operate(operation, { ...options, name })
    return list(name)
  })

export function addShardCommands(program: Command): void {
  const shard = program.command('shard').description('manage the databases that hold tenants')

  withSettings(shard.command('add <name>'))
    .description('add a shard; its database is made if it is missing')
    .requiredOption('--database <database>', "the database's name")
    .option('--server <name>', 'the NAME of a DATABASE_SERVER_<NAME> variable', MAIN_SERVER)
    .action(save(addShard))

  withSettings(shard.command('set <name>'))
    .description('change its settings; "" clears one')
    .action(save(changeShard))

  shard
    .command('list')
    .description('list every shard')
    .action(() => onControlPlane(() => list()))

  shard
    .command('drain <name>')
    .description('close it to new tenants, and move those that it has to other shards')
    .option('--to <shard>', "where to, in place of the placement policy's choice")
    .option(
      '--concurrency <n>',
      'tenants at a time',
      wholeNumber(1, drainConcurrency.max),
      drainConcurrency.default,
    )
    .addOption(new Option('--cancel', 'stop its drain').conflicts(['to', 'concurrency']))
    .action((name: string, { cancel, ...wish }: Omit<DrainWish, 'name'> & { cancel?: boolean }) =>
      onControlPlane(() => (cancel ? cancelDrain(name) : drain({ ...wish, name }))),
    )

  shard
    .command('remove <name>')
    .description('forget an empty shard; its database stays')
    .action((name: string) =>
      onControlPlane(async () => {
        await confirm(`Remove the shard ${name}?`)
        await operate(removeShard, { name })
        return { json: { name, removed: true }, text: `Removed the shard ${name}.` }
      }),
    )
}
