import { createHash } from 'node:crypto'
import type { z } from 'zod'
import { BATCH_BYTES, BATCH_ROWS } from '@/lib/terrace/tenancy/transfer/rows'
import { BadArchive, damaged } from './bad-archive'
import type { People } from './control-entries'
import { type Entry, entrySchema, FORMAT, type Header, headerSchema, VERSION } from './format'
import { type ArchiveFile, readLines } from './read-lines'

export { type ArchiveFile, BadArchive }

export type Part = { header: Header } | { entry: Entry } | { rows: string[] }

function parse<T>(schema: z.ZodType<T>, line: string, number: number): T {
  try {
    const json = JSON.parse(line) as { format?: unknown; version?: number }
    if (json.format === FORMAT && Number(json.version) > VERSION)
      throw new BadArchive({ code: 'archive.tooNew' })
    return schema.parse(json)
  } catch (error) {
    throw error instanceof BadArchive ? error : damaged(number)
  }
}

/** Throws unless the archive is whole, which is known only at its end. */
export async function* readArchive(file: ArchiveFile): AsyncGenerator<Part> {
  const hash = createHash('sha256')
  let number = 0
  let hasBegun = false
  let hasEnded = false
  let batch = { rows: [] as string[], bytes: 0 }

  for await (const lines of readLines(file)) {
    for (const line of lines) {
      number++
      if (line === '') continue
      const isRow = line.startsWith('[')
      if (
        batch.rows.length > 0 &&
        (!isRow || batch.bytes > BATCH_BYTES || batch.rows.length === BATCH_ROWS)
      ) {
        yield { rows: batch.rows }
        batch = { rows: [], bytes: 0 }
      }
      if (hasEnded) throw damaged(number)

      if (!hasBegun) {
        hasBegun = true
        yield { header: parse(headerSchema, line, number) }
      } else if (isRow) {
        batch.rows.push(line)
        batch.bytes += line.length
      } else {
        const entry = parse(entrySchema, line, number)
        hasEnded = entry.type === 'end'
        if (entry.type !== 'end') yield { entry }
        else if (entry.sha256 !== hash.copy().digest('hex'))
          throw new BadArchive({ code: 'archive.changed' })
      }
      hash.update(`${line}\n`)
    }
  }
  if (!hasEnded) throw new BadArchive({ code: 'archive.cutShort' })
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
