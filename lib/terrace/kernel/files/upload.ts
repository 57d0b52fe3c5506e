import { z } from 'zod'
import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { problem } from '@/lib/terrace/foundation/input/parse-input'

export const MAX_FILE = 20 * MEGABYTE

export const CHUNK = MEGABYTE / 4

export type Upload = { name: string; type: string; bytes: Uint8Array; purpose?: string | null }

/** An operation's input for a form's file field, which must be called `file`. */
export const uploadInput = z.object({
  file: z
    .instanceof(Uint8Array)
    .refine(
      ({ length }) => length <= MAX_FILE,
      problem('file.tooBig', { megabytes: MAX_FILE / MEGABYTE }),
    ),
  fileName: z.string().transform(
    (name) =>
      name
        .toWellFormed()
        .replace(/^.*[\\/]|[\p{Cc}\p{Bidi_Control}]/gu, '')
        .normalize()
        .slice(-200)
        .toWellFormed()
        .trim() || 'file',
  ),
})

export function* chunksOf(bytes: Uint8Array): Generator<{ position: number; bytes: Buffer }> {
  for (let position = 0; position * CHUNK < bytes.length; position++) {
    yield { position, bytes: Buffer.from(bytes.subarray(position * CHUNK, (position + 1) * CHUNK)) }
  }
}
