import { pipeline } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { BadArchive, damaged } from './bad-archive'
import { FORMAT } from './format'

/** Opens the file from its start. It is read once to check it, and again to load it. */
export type ArchiveFile = () => AsyncIterable<Uint8Array>

const LONGEST_LINE = 256 * MEGABYTE

/** Seen at a line's start, so that its end need not be waited for. */
const NO_JSON = /^[^[{\r]/

/** The header names the format within this many characters. */
const OPENING = 64 * 1024

/**
 * A gzip bomb repeats one line, and rows differ by their keys. The ratio of compression would not
 * tell them apart: a tenant's blank files pack just as well. A short line counts as `LEAST` bytes.
 */
const MOST_REPEATED = 64 * MEGABYTE
const LEAST = 64

/** Some browsers unpack a download by themselves. */
async function isGzip(file: ArchiveFile): Promise<boolean> {
  for await (const [first] of file()) return first === 0x1f
  return false
}

async function* unpack(file: ArchiveFile): AsyncGenerator<Uint8Array> {
  try {
    // A failure reaches the reader through the last stream.
    yield* pipeline(file(), createGunzip(), () => undefined)
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException
    if (!code.startsWith('Z_')) throw error
    throw new BadArchive({ code: code === 'Z_BUF_ERROR' ? 'archive.cutShort' : 'archive.changed' })
  }
}

/** Refuses another kind of file by its opening. */
async function* textOf(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  const decoder = new TextDecoder()
  let opening: string | undefined = ''
  for await (const chunk of bytes) {
    const text = decoder.decode(chunk, { stream: true })
    if (opening === undefined) yield text
    else if (/^\s*\{/.test((opening += text)) && opening.includes(FORMAT)) {
      yield opening
      opening = undefined
    } else if (opening.length > OPENING) break
  }
  if (opening !== undefined) throw new BadArchive({ code: 'archive.unknown' })
}

/** All of the file's lines, blank ones too, a few at a time. */
export async function* readLines(file: ArchiveFile): AsyncGenerator<string[]> {
  const isPacked = await isGzip(file)
  let [rest, previous, count, repeated] = ['', '', 0, 0]

  for await (const text of textOf(isPacked ? unpack(file) : file())) {
    const [head = '', ...others] = text.split('\n')
    if (rest === '' && NO_JSON.test(head)) throw damaged(count + 1)
    rest += head
    if (rest.length > LONGEST_LINE) {
      const params = { line: count + 1, megabytes: LONGEST_LINE / MEGABYTE }
      throw new BadArchive({ code: 'archive.longLine', params })
    }
    if (others.length === 0) continue

    const lines = [rest, ...others.slice(0, -1)].map((line) => line.replace(/\r$/, ''))
    for (const line of lines) {
      repeated = line === previous ? repeated + Math.max(line.length, LEAST) : 0
      if (isPacked && repeated > MOST_REPEATED) throw new BadArchive({ code: 'archive.bomb' })
      previous = line
    }
    yield lines
    count += lines.length
    rest = others.at(-1) ?? ''
    if (NO_JSON.test(rest)) throw damaged(count + 1)
  }
  // The last line needs no line feed, but is an object.
  if (!/(^|\})\r?$/.test(rest)) throw new BadArchive({ code: 'archive.cutShort' })
  yield [rest.replace(/\r$/, '')]
}
