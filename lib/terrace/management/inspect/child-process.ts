import type { ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { constants } from 'node:os'
import type { Relay } from './relay'

/** The user's variables that would lead a client past the relay, or have it demand encryption. */
const CONNECTION_VARIABLE =
  /^PG(HOSTADDR|SERVICE|USERNAME|PASS$|SSL|GSS|REQUIRE|CHANNELBINDING|TARGETSESSIONATTRS)/

/** The user's environment, for their pager and the like, pointed at the relay. */
export function relayEnvironment({ host, port, database, password }: Relay): NodeJS.ProcessEnv {
  // eslint-disable-next-line no-restricted-properties -- It is handed on, not read.
  const inherited = { ...process.env }
  for (const name in inherited) if (CONNECTION_VARIABLE.test(name)) delete inherited[name]
  return {
    ...inherited,
    PGHOST: host,
    PGPORT: String(port),
    PGDATABASE: database,
    PGUSER: database,
    PGPASSWORD: password,
  }
}

/** Waits for the child's exit code, as a shell would give it. Aborting `signal` ends the child. */
export async function exitCodeOf(child: ChildProcess, signal: AbortSignal): Promise<number> {
  if (signal.aborted) child.kill()
  signal.addEventListener('abort', () => child.kill())
  const [code, killedBy] = (await once(child, 'close')) as [number | null, NodeJS.Signals]
  return code ?? 128 + constants.signals[killedBy]
}
