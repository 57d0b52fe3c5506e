import type { Command } from 'commander'
import { createKey } from '@/lib/terrace/identity/api-keys/manage-keys'
import { systemCaller } from '@/lib/terrace/kernel/access/caller'
import { wholeNumber } from './arguments'
import { onControlPlane } from './database'
import { tenantNamed } from './operate'
import { valueOrExit } from './output'

type Options = { role: string; name: string; days?: number }

export function addKeyCommands(program: Command): void {
  program
    .command('key')
    .description('make API keys')
    .command('create <slug>')
    .description('make a key for a tenant; it is shown only this once')
    .requiredOption('--role <role>', 'the role that it acts with')
    .option('--name <name>', 'what the settings and the audit log call it', 'Command line')
    .option('--days <n>', 'how long it works; by default it does not expire', wholeNumber(1, 3650))
    .action((slug: string, options: Options) =>
      onControlPlane(async () => {
        const { key } = valueOrExit(await createKey(systemCaller(await tenantNamed(slug)), options))
        return { json: { key }, text: key }
      }),
    )
}
