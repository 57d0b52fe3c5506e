import type { Command } from 'commander'
import { systemCaller } from '@/lib/terrace/kernel/access/caller'
import { inspectTenant, type Tool } from '@/lib/terrace/management/inspect/inspect-tenant'
import { psql } from '@/lib/terrace/management/inspect/psql'
import { studio, type StudioOptions } from '@/lib/terrace/management/inspect/studio'
import { typedPath, wholeNumber } from './arguments'
import { onControlPlane } from './database'
import { tenantNamed } from './operate'
import { print, type Report } from './output'

export const waitingFor = (slug: string): string =>
  `Waiting for a move, export, restore, psql or Studio session of ${slug} to end…`

/** For a command that is about to wait for the tenant's move lock. */
export function sayWaiting(slug: string): void {
  console.error(waitingFor(slug))
}

async function open(slug: string, tool: Tool): Promise<number> {
  return inspectTenant(systemCaller(await tenantNamed(slug)), tool, {
    onWait: () => sayWaiting(slug),
    onOpen: () =>
      console.error(`Opened ${slug} for writing. Its moves and exports wait until you quit.`),
  })
}

async function openPsql(slug: string, args: string[], json: boolean): Promise<Report | undefined> {
  let output = ''
  const onOutput = json ? (text: string) => (output += text) : undefined
  const exitCode = await open(slug, psql(args, { cwd: typedPath('.'), onOutput }))
  process.exitCode = exitCode
  return json ? { json: { slug, exitCode, output }, text: output } : undefined
}

async function openStudio(slug: string, options: StudioOptions): Promise<undefined> {
  const onListen = (url: string): void =>
    print({ json: { slug, url }, text: `Prisma Studio is at ${url}. Ctrl-C stops it.` })
  process.exitCode = await open(slug, await studio(options, onListen))
}

export function addInspectCommands(tenant: Command): void {
  tenant
    .command('psql <slug> [args...]')
    .description("open its rows in psql; psql's own arguments follow --")
    .action((slug: string, args: string[], _, command: Command) =>
      onControlPlane(() => openPsql(slug, args, Boolean(command.optsWithGlobals().json))),
    )

  tenant
    .command('studio <slug>')
    .description('open its rows in Prisma Studio')
    .option('--port <port>', 'where to listen, in place of a free port', wholeNumber(1, 65535))
    .option('--browser <name>', 'the browser to open, or "none"')
    .action((slug: string, options: StudioOptions) =>
      onControlPlane(() => openStudio(slug, options)),
    )
}
