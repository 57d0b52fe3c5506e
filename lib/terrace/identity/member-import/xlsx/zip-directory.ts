// Only the directory at the end of a zip file says reliably where each part lies, and fflate reads
// it only to inflate parts whole, with no way to stop.
import { Refusal } from '../refusal'

const END_SIGNATURE = Buffer.from('PK\x05\x06', 'latin1')
const ENTRY_SIGNATURE = 0x02014b50
const ZIP64_FIELD = 1
const SEE_ZIP64 = 0xffffffff

export interface PackedPart {
  data: Uint8Array
  isDeflated: boolean
  isEncrypted: boolean
  checksum: number
}

export function isZip([p, k, version = Infinity]: Uint8Array): boolean {
  return p === 0x50 && k === 0x4b && version < 8
}

/** The parts by their paths, in lower case. Reading past the end of a broken file throws. */
export function readDirectory(bytes: Uint8Array): Map<string, PackedPart> {
  const zip = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  const end = zip.lastIndexOf(END_SIGNATURE)
  if (end < 0) throw new Refusal('list.damaged')

  const parts = new Map<string, PackedPart>()
  let at = directoryOffset(zip, end)
  while (zip.readUInt32LE(at) === ENTRY_SIGNATURE) {
    const nameEnd = at + 46 + zip.readUInt16LE(at + 28)
    const extraEnd = nameEnd + zip.readUInt16LE(at + 30)
    const path = zip.toString('utf8', at + 46, nameEnd).replaceAll('\\', '/')
    const part = readPart(zip, zip.subarray(at), zip.subarray(nameEnd, extraEnd))
    parts.set(path.toLowerCase(), part)
    at = extraEnd + zip.readUInt16LE(at + 32)
  }
  return parts
}

function directoryOffset(zip: Buffer, end: number): number {
  const offset = zip.readUInt32LE(end + 16)
  return offset === SEE_ZIP64 ? zip.readUInt32LE(zip.readUInt32LE(end - 12) + 48) : offset
}

function readPart(zip: Buffer, entry: Buffer, extra: Buffer): PackedPart {
  // Programs that stream their output move these numbers to the Zip64 field, even when small.
  let moved = 0
  const [, length = 0, header = 0] = [24, 20, 42].map((at) => {
    const value = entry.readUInt32LE(at)
    return value === SEE_ZIP64 ? zip64Field(extra).readUInt32LE(8 * moved++) : value
  })
  const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28)
  return {
    data: zip.subarray(start, start + length),
    isDeflated: entry.readUInt16LE(10) !== 0,
    isEncrypted: (entry.readUInt16LE(8) & 1) === 1,
    checksum: entry.readUInt32LE(16),
  }
}

function zip64Field(extra: Buffer): Buffer {
  let at = 0
  while (extra.readUInt16LE(at) !== ZIP64_FIELD) at += 4 + extra.readUInt16LE(at + 2)
  return extra.subarray(at + 4)
}
