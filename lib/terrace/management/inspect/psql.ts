import { spawn, spawnSync } from 'node:child_process'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { exitCodeOf, relayEnvironment } from './child-process'
import type { Tool } from './inspect-tenant'

type Options = {
  cwd: string
  /** Takes what psql would write to stdout. */
  onOutput?: (text: string) => void
}

export function psql(args: string[], { cwd, onOutput }: Options): Tool {
  if (spawnSync('psql', ['--version']).error) {
    throw new SetupError(
      "psql is not on the PATH. Install PostgreSQL's client: apt install postgresql-client, or brew install libpq",
    )
  }
  return {
    name: 'psql',
    run(relay, signal) {
      const child = spawn('psql', args, {
        cwd,
        env: relayEnvironment(relay),
        stdio: ['inherit', onOutput ? 'pipe' : 'inherit', 'inherit'],
      })
      if (onOutput) child.stdout?.setEncoding('utf8').on('data', onOutput)
      // The terminal sends Ctrl-C to psql too, which cancels its query and still needs the relay.
      process.on('SIGINT', () => undefined)
      for (const name of ['SIGTERM', 'SIGHUP'] as const) process.on(name, () => child.kill(name))
      return exitCodeOf(child, signal)
    },
  }
}
