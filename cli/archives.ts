import { createReadStream, existsSync, statSync } from 'node:fs'
import { open, rename, rm, stat } from 'node:fs/promises'
import { dirname } from 'node:path'
import { pipeline } from 'node:stream/promises'
import type { Command } from 'commander'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { describeProblem } from '@/lib/terrace/foundation/results/describe-problem'
import { systemOperator } from '@/lib/terrace/kernel/access/operators'
import { restoreTenant } from '@/lib/terrace/management/archives/restore-tenant'
import { exportTenant } from '@/lib/terrace/management/console/manage-tenants'
import type { MoveTarget } from '@/lib/terrace/management/moves/plan-move'
import { descendantsOf } from '@/lib/terrace/management/tenants/sub-tenants'
import { typedPath, withPlaceOptions } from './arguments'
import { confirm } from './confirm'
import { onControlPlane } from './database'
import { operate, showTenant, tenantNamed } from './operate'
import { progress, type Report, valueOrExit } from './output'

function refuseFolder(path: string): void {
  if (statSync(typedPath(path), { throwIfNoEntry: false })?.isDirectory())
    throw new SetupError(`${path} is a folder. Name a file.`)
}

async function exportTo(slug: string, out: string): Promise<Report> {
  const file = typedPath(out)
  const { length: below } = await descendantsOf(await tenantNamed(slug))
  if (!existsSync(dirname(file))) throw new SetupError(`There is no folder ${dirname(out)}.`)
  refuseFolder(out)
  if (existsSync(file) && (await stat(file)).size > 0) await confirm(`Replace ${out}?`)

  // Written beside its place and then moved, so that a file with that name is always whole.
  const draft = `${file}.part`
  const handle = await open(draft, 'w', 0o600)
  try {
    await pipeline((await operate(exportTenant, { slug })).content, handle.createWriteStream())
    await rename(draft, file)
  } finally {
    await rm(draft, { force: true })
  }
  if (below > 0) console.error(`Its sub-tenants (${below}) are not in it. Export each by itself.`)
  const { size } = await stat(file)
  return { json: { slug, file, bytes: size }, text: `Wrote ${out} (${size} bytes)` }
}

async function restore(path: string, options: MoveTarget & { as?: string }): Promise<Report> {
  refuseFolder(path)
  const restored = await restoreTenant(systemOperator(), () => createReadStream(typedPath(path)), {
    ...options,
    mayReplace: ({ slug }) =>
      confirm(`Replace the data and members of ${slug} with the archive's?`),
    onRows: progress('Restoring'),
  })
  const { slug, notes } = valueOrExit(restored)
  const { json, text } = await showTenant(slug)
  const described = notes.map((note) => ({ ...note, text: describeProblem(note) }))
  return {
    json: { ...(json as object), notes: described },
    text: [text, '', ...described.map((note) => `- ${note.text}`)].join('\n').trimEnd(),
  }
}

export function addArchiveCommands(tenant: Command): void {
  tenant
    .command('export <slug>')
    .description('write its data, members and settings to an archive')
    .requiredOption('--out <file>', 'where to write it')
    .action((slug: string, { out }: { out: string }) => onControlPlane(() => exportTo(slug, out)))

  withPlaceOptions(tenant.command('restore <file>'))
    .description('put a tenant back as its archive has it')
    .option('--as <slug>', 'make a copy, and leave the original alone')
    .action((file: string, options: MoveTarget & { as?: string }) =>
      onControlPlane(() => restore(file, options)),
    )
}
