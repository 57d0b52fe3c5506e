import { timingSafeEqual } from 'node:crypto'
import type { Socket } from 'node:net'
import { message, readBytes, readPacket } from './protocol'

const VERSION_3_0 = 196608
const CANCEL_REQUEST = 80877102
const ENCRYPTION_REQUESTS = [80877103, 80877104]
const ASK_FOR_PASSWORD = 3

/** What a client asks for at the start, such as `database` and `client_encoding`. */
export type StartupParameters = Record<string, string | undefined>

type Request = { parameters: StartupParameters } | { cancelKey: string }

/** Reads what a new client wants: a session, for which it needs the password, or to cancel a query. */
export async function handshake(client: Socket, password: string): Promise<Request> {
  const packet = await readPacket(client)
  const code = packet.readInt32BE()
  if (code === CANCEL_REQUEST) return { cancelKey: packet.toString('hex', 4) }
  if (ENCRYPTION_REQUESTS.includes(code)) {
    client.write('N') // It never leaves this host.
    return handshake(client, password)
  }

  const pairs = packet.toString('utf8', 4).matchAll(/([^\0]+)\0([^\0]*)\0/g)
  const parameters = Object.fromEntries([...pairs].map(([, name = '', value]) => [name, value]))
  if (code !== VERSION_3_0) {
    const extensions = Object.keys(parameters).filter((name) => name.startsWith('_pq_.'))
    client.write(message('v', VERSION_3_0, extensions.length, ...extensions))
  }

  client.write(message('R', ASK_FOR_PASSWORD))
  await readBytes(client, 1)
  const given = await readPacket(client)
  const expected = Buffer.from(`${password}\0`)
  if (given.length !== expected.length || !timingSafeEqual(given, expected))
    throw new Error('The password is wrong.')
  return { parameters }
}
