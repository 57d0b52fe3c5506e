import { randomBytes } from 'node:crypto'
import type { Socket } from 'node:net'
import { pipeline } from 'node:stream/promises'
import type { Sql } from '@/lib/terrace/foundation/db/owner'
import { type Edit, editMessages, message } from './protocol'

/** The settings that a server announces, and that clients rely on. */
const REPORTED = [
  ...['server_version', 'server_encoding', 'client_encoding', 'standard_conforming_strings'],
  ...['DateStyle', 'IntervalStyle', 'TimeZone', 'integer_datetimes', 'application_name'],
  ...['is_superuser', 'session_authorization', 'in_hot_standby', 'default_transaction_read_only'],
]

type Driver = { processID: number; connection: { stream: Socket } }

type Options = {
  fromClient: Edit
  fromServer: Edit
  /** The process id of each live session, by the key with which its client cancels a query. */
  backends: Map<string, number>
}

/** Takes a connection over from `pg`, which has logged in, and joins the client to it until either ends. */
export async function relaySession(
  client: Socket,
  sql: Sql,
  { fromClient, fromServer, backends }: Options,
): Promise<void> {
  const { rows } = await sql.query<{ name: string; value: string }>(
    'SELECT name, current_setting(name) AS value FROM unnest($1::text[]) AS name',
    [REPORTED],
  )
  const { processID, connection } = sql as unknown as Driver
  const server = connection.stream.pause().removeAllListeners('data')
  const keyData = message('K', processID, randomBytes(4))
  const cancelKey = keyData.subarray(-8).toString('hex')

  backends.set(cancelKey, processID)
  client.write(
    Buffer.concat([
      message('R', 0), // Logged in.
      ...rows.map(({ name, value }) => message('S', name, value)),
      keyData,
      message('Z', Buffer.from('I')), // Ready for a query.
    ]),
  )
  await Promise.allSettled([
    pipeline(client, editMessages(fromClient), server),
    pipeline(server, editMessages(fromServer), client),
  ])
  backends.delete(cancelKey)
}
