import type { Command } from 'commander'
import { rotateSecrets } from '@/lib/terrace/management/secrets/rotate-secrets'
import { onControlPlane } from './database'
import { listing, type Report } from './output'

async function rotate(): Promise<Report> {
  const json = await rotateSecrets()
  const failed = json.unreadable.length > 0
  const outcome = failed
    ? [
        'Neither AUTH_SECRET nor AUTH_SECRET_PREVIOUS opens these. Put the secret that they were',
        'encrypted with in AUTH_SECRET_PREVIOUS, and run this again.',
        listing(json.unreadable, ['place', 'id']),
      ]
    : ['No stored secret needs AUTH_SECRET_PREVIOUS now.']
  return { json, text: [`Encrypted anew: ${json.rotated}`, ...outcome].join('\n'), failed }
}

export function addSecretsCommands(program: Command): void {
  program
    .command('secrets')
    .description('look after the secrets that are stored encrypted')
    .command('rotate')
    .description('encrypt them all with AUTH_SECRET, so that AUTH_SECRET_PREVIOUS can go')
    .action(() => onControlPlane(rotate))
}
