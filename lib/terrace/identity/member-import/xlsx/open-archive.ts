import { crc32 } from 'node:zlib'
import { Inflate } from 'fflate'
import { LIST_LIMITS, tooBig } from '../limits'
import { Refusal } from '../refusal'
import { readDirectory } from './zip-directory'

/** Deflate grows at most a thousandfold, which bounds the work between two checks. */
const STEP = 8 * 1024
/** What opening a part costs at the least, so that a flood of tiny ones runs out too. */
const MIN_COST = 1024

/** The text of a part, or undefined if there is none at that path. */
export type Archive = (path: string) => string | undefined

/**
 * Unpacks parts on demand. Together they may not exceed the limit, counted on the bytes that come
 * out and not on the sizes that the file claims. Images and hidden sheets are never unpacked.
 */
export function openArchive(bytes: Uint8Array): Archive {
  const parts = readDirectory(bytes)
  let allowance = LIST_LIMITS.bytes

  return (path) => {
    const part = parts.get(path.toLowerCase())
    if (!part) return undefined
    if (part.isEncrypted) throw new Refusal('list.unsupported')

    const content = part.isDeflated ? inflate(part.data, allowance) : part.data
    allowance -= Math.max(content.length, part.data.length, MIN_COST)
    if (allowance < 0) throw tooBig()
    if (crc32(content) !== part.checksum) throw new Refusal('list.damaged')
    return new TextDecoder().decode(content)
  }
}

function inflate(data: Uint8Array, maxLength: number): Uint8Array {
  const chunks: Uint8Array[] = []
  let length = 0
  const inflater = new Inflate((chunk) => {
    length += chunk.length
    if (length > maxLength) throw tooBig()
    chunks.push(chunk)
  })
  for (let at = 0; at < data.length; at += STEP) {
    inflater.push(data.subarray(at, at + STEP), at + STEP >= data.length)
  }
  return Buffer.concat(chunks)
}
