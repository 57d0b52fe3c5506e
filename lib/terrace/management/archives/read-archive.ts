import { createHash } from 'node:crypto'
import { pipeline } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { describeProblem } from '@/lib/terrace/foundation/results/describe-problem'
import type { Problem } from '@/lib/terrace/foundation/results/result'
import { BATCH_BYTES, BATCH_ROWS } from '@/lib/terrace/tenancy/transfer/rows'
import type { People } from './control-entries'
import { type Entry, entrySchema, FORMAT, type Header, headerSchema, VERSION } from './format'

/** Opens the file from its start. It is read twice: to check it, and then to load it. */
export type ArchiveFile = () => AsyncIterable<Uint8Array>

export type Part = { header: Header } | { entry: Entry } | { rows: string[] }

const LONGEST_LINE = 256 * MEGABYTE

export class BadArchive extends Error {
  constructor(readonly problem: Problem) {
    super(describeProblem(problem))
  }
}

const damaged = (line: number): BadArchive =>
  new BadArchive({ code: 'archive.damaged', params: { line } })

/** Some browsers unpack a download by themselves. */
async function* unpacked(file: ArchiveFile): AsyncGenerator<Uint8Array> {
  let isPacked = false
  for await (const [first] of file()) {
    isPacked = first === 0x1f
    break
  }
  // A failure reaches the reader through the last stream.
  yield* isPacked ? pipeline(file(), createGunzip(), () => undefined) : file()
}

async function* linesOf(file: ArchiveFile): AsyncGenerator<string[]> {
  const decoder = new TextDecoder()
  let rest = ''
  for await (const chunk of unpacked(file)) {
    const [head = '', ...lines] = decoder.decode(chunk, { stream: true }).split('\n')
    rest += head
    if (rest.length > LONGEST_LINE) throw new RangeError('A line has no end')
    if (lines.length === 0) continue
    yield [rest, ...lines.slice(0, -1)].map((line) => line.replace(/\r$/, ''))
    rest = lines.at(-1) ?? ''
  }
  yield [rest]
}

function readHeader(line: string): Header {
  const json = JSON.parse(line) as { format?: unknown; version?: number }
  if (json.format === FORMAT && Number(json.version) > VERSION)
    throw new BadArchive({ code: 'archive.tooNew' })
  return headerSchema.parse(json)
}

/** Throws unless the archive is whole, which is known only at its end. */
export async function* readArchive(file: ArchiveFile): AsyncGenerator<Part> {
  const hash = createHash('sha256')
  let count = 0
  let hasEnded = false
  let isOurs = false
  let batch = { rows: [] as string[], bytes: 0 }

  try {
    for await (const lines of linesOf(file)) {
      for (const line of lines.filter(Boolean)) {
        count++
        const isRow = count > 1 && line.startsWith('[')
        if (
          batch.rows.length > 0 &&
          (!isRow || batch.bytes > BATCH_BYTES || batch.rows.length === BATCH_ROWS)
        ) {
          yield { rows: batch.rows }
          batch = { rows: [], bytes: 0 }
        }
        if (hasEnded) throw damaged(count)

        if (count === 1) {
          isOurs = line.includes(FORMAT)
          yield { header: readHeader(line) }
        } else if (isRow) {
          batch.rows.push(line)
          batch.bytes += line.length
        } else {
          const entry = entrySchema.parse(JSON.parse(line))
          hasEnded = entry.type === 'end'
          if (entry.type !== 'end') yield { entry }
          else if (entry.sha256 !== hash.copy().digest('hex'))
            throw new BadArchive({ code: 'archive.changed' })
        }
        hash.update(`${line}\n`)
      }
    }
  } catch (error) {
    const { code = '', syscall } = error as NodeJS.ErrnoException
    if (error instanceof BadArchive || syscall) throw error
    if (code.startsWith('Z_'))
      throw new BadArchive({
        code: code === 'Z_BUF_ERROR' ? 'archive.cutShort' : 'archive.changed',
      })
    throw isOurs ? damaged(count) : new BadArchive({ code: 'archive.unknown' })
  }
  if (!hasEnded) throw new BadArchive({ code: isOurs ? 'archive.cutShort' : 'archive.unknown' })
}

export type Contents = { header: Header; people: People; rowCount: number }

/** Reads it to the end, and keeps what is small. */
export async function checkArchive(file: ArchiveFile): Promise<Contents> {
  const people: People = { roles: [], members: [], invitations: [], nonMembers: [] }
  let header: Header | undefined
  let rowCount = 0
  for await (const part of readArchive(file)) {
    if ('header' in part) {
      header = part.header
      people.nonMembers = header.nonMembers
    } else if ('rows' in part) rowCount += part.rows.length
    else if (part.entry.type === 'role') people.roles.push(part.entry)
    else if (part.entry.type === 'member') people.members.push(part.entry)
    else if (part.entry.type === 'invitation') people.invitations.push(part.entry)
  }
  return { header: header as Header, people, rowCount }
}
