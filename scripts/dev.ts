import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { exitOnError } from '@/lib/terrace/foundation/core/exit-on-error'
import { onInterrupt } from '@/lib/terrace/foundation/core/on-interrupt'
import { closeConnections } from '@/lib/terrace/foundation/db/close'
import { checkEnvironment, env, hasEnv } from '@/lib/terrace/foundation/env'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { seedDemo, suitsDemo } from '@/lib/terrace/management/seed/seed-demo'
import { migrateQuietly } from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { preparePlatform } from '@/lib/terrace/transport/runtime/startup-tasks'
import { openDevelopmentDatabase } from './local/development-database'
import { isPortFree } from './local/ports'
import { printWelcome } from './local/print-welcome'
import { localSecrets } from './local/secrets'
import { startTool } from './tools'

Object.assign(process.env, { NODE_ENV: 'development' })
const secrets = localSecrets()
process.env.AUTH_SECRET ||= secrets.auth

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

async function waitUntilHealthy(port: number, isRunning: () => boolean): Promise<boolean> {
  while (isRunning()) {
    const response = await fetch(`http://127.0.0.1:${port}/api/health`).catch(() => undefined)
    if (response?.ok) return true
    await sleep(300)
  }
  return false
}

/** Someone's real data may be behind DATABASE_URL, and must not get demo accounts. */
async function isOwnDatabase(): Promise<boolean> {
  const { hostname } = new URL(env('DATABASE_URL'))
  return ['localhost', '127.0.0.1', '[::1]'].includes(hostname) && (await suitsDemo())
}

async function serve(port: number, demoPassword?: string): Promise<void> {
  const server = startTool('next', ['dev', '--port', String(port)])
  interrupt.signal.addEventListener('abort', () => server.kill('SIGTERM'))
  const exited = once(server, 'exit')

  const isRunning = (): boolean => server.exitCode === null && server.signalCode === null
  if (await waitUntilHealthy(port, isRunning)) printWelcome(demoPassword)
  await exited
  if (!interrupt.signal.aborted) process.exitCode = server.exitCode ?? 1
}

await exitOnError(async () => {
  const port = env('PORT')
  await waitForPort(port)
  const isEmbedded = !hasEnv('DATABASE_URL')
  const release = await openDevelopmentDatabase()
  try {
    checkEnvironment()
    await preparePlatform()
    await migrateQuietly()
    const demoPassword = isEmbedded || (await isOwnDatabase()) ? secrets.demoPassword : undefined
    if (demoPassword) await seedDemo(demoPassword)
    await closeConnections()
    if (!interrupt.signal.aborted) await serve(port, demoPassword)
  } finally {
    await release()
  }
})
