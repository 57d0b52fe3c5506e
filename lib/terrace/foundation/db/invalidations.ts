// Triggers in the control plane send a cache invalidation for each change by NOTIFY, as a tag
// like `tenants:acme`. This is the one connection that listens.
import pg from 'pg'
import { log } from '@/lib/terrace/foundation/core/log'
import { singleton } from '@/lib/terrace/foundation/core/singleton'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { env } from '@/lib/terrace/foundation/env'

/** Called with a tag, or with none when anything may have changed. */
type Subscriber = (tag?: string) => void

type Listener = {
  subscribers: Set<Subscriber>
  client?: pg.Client
  timer?: NodeJS.Timeout
  /** The latest round trip, which the next one waits for. */
  ping?: Promise<void>
}

const listener = singleton('invalidations', (): Listener => ({ subscribers: new Set() }))

export function onInvalidation(subscriber: Subscriber): void {
  listener().subscribers.add(subscriber)
}

/** While this is false changes go unheard, so nothing may be served from a cache. */
export function isListening(): boolean {
  return listener().client !== undefined
}

function publish(tag?: string): void {
  for (const subscriber of listener().subscribers) subscriber(tag)
}

function drop(client: pg.Client, err?: unknown): void {
  if (listener().client === client) {
    if (err) log().warn({ err }, 'Lost the listener; caches are bypassed until it is back')
    listener().client = undefined
    publish()
  }
  void client.end()
}

async function connect(): Promise<void> {
  const client = new pg.Client({
    connectionString: env('DATABASE_URL'),
    application_name: 'terrace-listener',
    connectionTimeoutMillis: 2 * SECOND,
    query_timeout: 2 * SECOND,
  })
  client.on('error', (error) => drop(client, error))
  client.on('notification', ({ payload }) => publish(payload))
  try {
    await client.connect()
    await client.query('LISTEN terrace_changes')
    if (listener().timer && !isListening()) listener().client = client
    else drop(client)
  } catch (error) {
    drop(client, error)
  }
}

/**
 * Returns once every change committed so far has been heard. PostgreSQL delivers pending
 * notifications before it finishes a statement, so a round trip is enough.
 */
export function awaitInvalidations(): Promise<void> {
  const ping = async (): Promise<void> => {
    const { client } = listener()
    await client?.query('').catch((error: unknown) => drop(client, error))
  }
  return (listener().ping = listener().ping?.then(ping) ?? ping())
}

export async function startListening(): Promise<void> {
  // The same beat reconnects, and notices a connection that has died in silence.
  listener().timer ??= setInterval(() => {
    void (isListening() ? awaitInvalidations() : connect())
  }, 2 * SECOND).unref()
  await connect()
}

export function stopListening(): void {
  const { client, timer } = listener()
  clearInterval(timer)
  listener().timer = undefined
  if (client) drop(client)
}
