import { type ChildProcess, fork } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { exitOnError } from '@/lib/terrace/foundation/core/exit-on-error'
import { onInterrupt } from '@/lib/terrace/foundation/core/on-interrupt'
import { checkEnvironment, env, hasEnv, isServerless } from '@/lib/terrace/foundation/env'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { bundleInPlace } from './local/bundle-in-place'
import { openDevelopmentDatabase } from './local/development-database'
import { isPortFree } from './local/ports'
import { localSecrets, stateFolder } from './local/secrets'
import { shortRunFlags } from './node-flags'
import { startTool } from './tools'

const WORKER = join(stateFolder, 'dev-worker/index.js')

Object.assign(process.env, { NODE_ENV: 'development' })
process.env.AUTH_SECRET ||= localSecrets().auth

const interrupt = new AbortController()
onInterrupt(() => interrupt.abort())

async function waitForPort(port: number): Promise<void> {
  // A server that was just killed may need a moment to let go.
  for (let tries = 0; tries < 15; tries++) {
    if (await isPortFree(port)) return
    await sleep(200)
  }
  throw new SetupError(
    `Port ${port} is in use. Stop what is using it, or choose another: PORT=${port + 1} npm run dev`,
  )
}

/** Waits for its end. An interrupt ends it, and if it fails, everything else ends too. */
async function supervise(child: ChildProcess): Promise<void> {
  interrupt.signal.addEventListener('abort', () => child.kill('SIGTERM'))
  const [code] = (await once(child, 'exit')) as [number | null]
  if (code === 0 || interrupt.signal.aborted) return
  process.exitCode = code ?? 1
  interrupt.abort()
}

async function serve(port: number, isEmbedded: boolean): Promise<void> {
  const worker = fork(WORKER, isEmbedded ? ['--embedded'] : [], {
    // Most of its work is done in its first seconds.
    execArgv: [...shortRunFlags, '--enable-source-maps'],
  })
  const workerEnded = supervise(worker)
  const migrated = once(worker, 'message')
  // A serverless instance starts as it does on its host, so it needs a migrated database.
  if (isServerless()) await Promise.race([migrated, workerEnded])

  if (!interrupt.signal.aborted) {
    const variables = { ...process.env, HAS_DEV_WORKER: isServerless() ? '' : 'true' }
    const server = startTool('next', ['dev', '--port', String(port)], variables, 'pipe')
    // Next holds its requests back until then.
    void migrated.then(() => server.stdin?.destroy())
    await supervise(server)
    interrupt.abort()
  }
  await workerEnded
}

async function run(generated: Promise<boolean>): Promise<void> {
  const port = env('PORT')
  await waitForPort(port)
  const isEmbedded = !hasEnv('DATABASE_URL')
  const release = await openDevelopmentDatabase()
  try {
    checkEnvironment()
    const isBuilt = (await generated) && (await bundleInPlace('scripts/dev-worker.ts', WORKER))
    if (interrupt.signal.aborted) return
    if (isBuilt) await serve(port, isEmbedded)
    else process.exitCode = 1
  } finally {
    await release()
  }
}

/** launch.js is still generating the Prisma clients. `generated` tells whether it succeeded. */
export function develop(generated: Promise<boolean>): Promise<void> {
  return exitOnError(async () => {
    try {
      await run(generated)
    } catch (error) {
      // Ctrl-C also ends PostgreSQL's programs, whose failure is then no news.
      if (!interrupt.signal.aborted) throw error
    } finally {
      await generated
    }
  })
}
