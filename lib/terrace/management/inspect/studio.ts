import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { createServer } from 'node:net'
import { dirname, resolve } from 'node:path'
import { createInterface } from 'node:readline'
import { pathToFileURL } from 'node:url'
import { onInterrupt } from '@/lib/terrace/foundation/core/on-interrupt'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { exitCodeOf, relayEnvironment } from './child-process'
import type { Tool } from './inspect-tenant'
import { editStudioQueries } from './studio-queries'

export type StudioOptions = { port?: number; browser?: string }

/** Studio itself would crash with a stack trace. */
async function checkPort(port: number): Promise<void> {
  const server = createServer().listen(port, '127.0.0.1')
  await once(server, 'listening').catch((error: NodeJS.ErrnoException) => {
    throw new SetupError(
      `Port ${port} is not available (${error.code}). Choose another with --port.`,
    )
  })
  await once(server.close(), 'close')
}

/** Prisma Studio, which listens on 127.0.0.1 only. It runs until this process is interrupted. */
export async function studio(
  { port, browser }: StudioOptions,
  onListen: (url: string) => void,
): Promise<Tool> {
  const prisma = resolve('node_modules/prisma/build/index.js')
  if (!existsSync(prisma)) {
    throw new SetupError(
      "Studio is part of Prisma's CLI, which is not installed here. Run this in a checkout of the app, after npm ci, or use: tenant psql",
    )
  }
  if (port) await checkPort(port)
  return {
    name: 'Prisma Studio',
    editQueries: editStudioQueries,
    async run(relay, signal) {
      const args = [
        ...['--import', pathToFileURL('scripts/lifeline.js').href, prisma, 'studio'],
        ...['--url', `postgresql://${relay.host}:${relay.port}/${relay.database}`],
        ...(port ? ['--port', String(port)] : []),
        ...(browser ? ['--browser', browser] : []),
      ]
      const child = spawn(process.execPath, args, {
        cwd: dirname(prisma), // Where it finds no prisma.config.ts of the app's.
        env: { ...relayEnvironment(relay), CHECKPOINT_DISABLE: '1' },
        stdio: ['ignore', 'pipe', 'inherit'],
      })
      createInterface(child.stdout).on('line', (line) => {
        const [url] = /http:\/\/localhost:\d+/.exec(line) ?? []
        if (url) onListen(url)
      })

      const interrupted = new AbortController()
      onInterrupt(() => interrupted.abort())
      const code = await exitCodeOf(child, AbortSignal.any([signal, interrupted.signal]))
      return interrupted.signal.aborted ? 0 : code
    },
  }
}
