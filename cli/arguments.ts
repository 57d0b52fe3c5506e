import { resolve } from 'node:path'
import { type Command, InvalidArgumentError, Option } from 'commander'
import { isolations } from '@/lib/terrace/foundation/db/placement'
import { env } from '@/lib/terrace/foundation/env'

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text)
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`)
  }
}

/** For a flag that may be given several times. */
export const repeated = (value: string, earlier: string[] = []): string[] => [
  ...new Set([...earlier, value]),
]

/** npm runs scripts in the project's folder, which need not be where the command was typed. */
export function typedPath(path: string): string {
  return resolve(env('INIT_CWD') ?? '.', path)
}

export function withPlaceOptions(command: Command): Command {
  return command
    .addOption(new Option('--isolation <level>', 'its isolation level').choices(isolations))
    .option('--shard <shard>', "its shard, in place of the placement policy's choice")
    .option('--region <region>', 'the region to choose a shard in')
}

export function withPauseOptions(command: Command): Command {
  return command
    .option('--message <text>', 'what visitors are told')
    .option('--minutes <n>', 'how long it is expected to last')
}
