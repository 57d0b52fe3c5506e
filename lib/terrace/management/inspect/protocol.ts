// The little of PostgreSQL's wire protocol that a relay needs. `pg` has only the client's half.
import { once } from 'node:events'
import type { Socket } from 'node:net'

/** A type byte, and a length that counts itself. */
const HEADER = 5

/** PostgreSQL's own limit for what a client sends before it has logged in. */
const MAX_PACKET = 10_000

/** Numbers become 32-bit integers, and strings end in a zero byte. */
export function message(type: string, ...fields: (number | string | Buffer)[]): Buffer {
  const body = Buffer.concat(fields.map(encode))
  return Buffer.concat([Buffer.from(type), encode(body.length + 4), body])
}

function encode(field: number | string | Buffer): Buffer {
  if (typeof field === 'string') return Buffer.from(`${field}\0`)
  if (typeof field !== 'number') return field
  const bytes = Buffer.alloc(4)
  bytes.writeInt32BE(field)
  return bytes
}

export const fatalError = (text: string): Buffer => message('E', 'SFATAL', 'C08004', `M${text}`, '')

export async function readBytes(socket: Socket, length: number): Promise<Buffer> {
  for (;;) {
    const bytes = socket.read(length) as Buffer | null
    if (bytes?.length === length) return bytes
    if (bytes || !socket.readable) throw new Error('The client has gone.')
    await once(socket, 'readable')
  }
}

/** Reads a length, and returns the bytes that it announces. */
export async function readPacket(socket: Socket): Promise<Buffer> {
  const length = (await readBytes(socket, 4)).readInt32BE() - 4
  if (length < 1 || length > MAX_PACKET) throw new Error('This is not a PostgreSQL client.')
  return readBytes(socket, length)
}

export type Edit = (type: string, body: Buffer) => Buffer

/** A step of a pipeline that hands `edit` each message whole, however the network has cut it. */
export const editMessages = (edit: Edit) =>
  async function* (source: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    let chunks: Buffer[] = []
    let missing = HEADER
    for await (const chunk of source) {
      chunks.push(chunk)
      missing -= chunk.length
      if (missing > 0) continue

      let rest = Buffer.concat(chunks)
      const edited: Buffer[] = []
      for (;;) {
        const size = rest.length < HEADER ? HEADER : 1 + rest.readInt32BE(1)
        if (size < HEADER) throw new Error('A message has an invalid length.')
        missing = size - rest.length
        if (missing > 0) break
        const type = rest.toString('latin1', 0, 1)
        const body = rest.subarray(HEADER, size)
        const result = edit(type, body)
        edited.push(result === body ? rest.subarray(0, size) : message(type, result))
        rest = rest.subarray(size)
      }
      chunks = [rest]
      yield Buffer.concat(edited)
    }
  }
