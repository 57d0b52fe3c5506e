import { crc32, inflateRawSync } from 'node:zlib'
import { type Entry, fromBufferPromise } from 'yauzl'
import { LIST_LIMITS, tooBig } from '../limits'
import { Refusal } from '../refusal'

/** What opening a part costs at the least, so that a flood of tiny ones runs out too. */
const MIN_COST = 1024

/** The text of a part, or undefined if there is none at that path. */
export type Archive = (path: string) => string | undefined

type Part = { entry: Entry; data: Buffer }

export function isZip([p, k, version = Infinity]: Uint8Array): boolean {
  return p === 0x50 && k === 0x4b && version < 8
}

/**
 * Unpacks parts on demand. Together they may not exceed the limit, counted on the bytes that come
 * out and not on the sizes that the file claims. Images and hidden sheets are never unpacked.
 */
export async function openArchive(bytes: Uint8Array): Promise<Archive> {
  const parts = await listParts(withoutTrailingBytes(Buffer.from(bytes)))
  let allowance = LIST_LIMITS.bytes

  return (path) => {
    const part = parts.get(path.toLowerCase())
    if (!part) return undefined
    const { entry, data } = part
    if (entry.isEncrypted()) throw new Refusal('list.unsupported')

    const content = entry.compressionMethod === 0 ? data : inflate(data)
    allowance -= Math.max(content.length, data.length, MIN_COST)
    if (allowance < 0) throw tooBig()
    if (crc32(content) !== entry.crc32) throw new Refusal('list.damaged')
    return new TextDecoder().decode(content)
  }
}

/** yauzl refuses a file that goes on after its end record, as when an exporter adds a newline. */
function withoutTrailingBytes(file: Buffer): Buffer {
  const record = file.lastIndexOf('PK\x05\x06')
  const commentLength = file.readUInt16LE(record + 20)
  return file.subarray(0, record + 22 + commentLength)
}

/** The packed parts by their paths, in lower case. */
async function listParts(file: Buffer): Promise<Map<string, Part>> {
  // In decoding names, yauzl refuses paths that are unsafe on a disk. These never reach one.
  const zip = await fromBufferPromise(file, { decodeStrings: false, validateEntrySizes: false })
  const parts = new Map<string, Part>()
  for await (const entry of zip.eachEntry()) {
    const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true })
    const data = file.subarray(fileDataStart, fileDataStart + entry.compressedSize)
    parts.set(entry.fileNameRaw.toString().replaceAll('\\', '/').toLowerCase(), { entry, data })
  }
  return parts
}

function inflate(data: Buffer): Buffer {
  try {
    return inflateRawSync(data, { maxOutputLength: LIST_LIMITS.bytes })
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE' ? tooBig() : error
  }
}
