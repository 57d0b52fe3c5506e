import { isUtf8 } from 'node:buffer'
import { count } from '../count'
import { Refusal } from '../refusal'

const SAMPLE_LENGTH = 4096
const NOT_IN_WINDOWS_1252 = /[\x80-\x9F]/g
const OTHER_FORMAT = /^\s*(%PDF-|\{\\rtf|<\?xml|<!doctype|<html|<table|BEGIN:VCARD|(\[\s*)?\{\s*")/i

export interface Decoded {
  /** With every line ending in `\n`. */
  text: string
  /** The bytes are not Unicode, so they were taken for Windows-1252. */
  guessed: boolean
}

export function decode(bytes: Uint8Array): Decoded {
  const unicode = unicodeEncodingOf(bytes)
  const decoder = new TextDecoder(unicode ?? 'windows-1252')
  // Unless it streams, Node 20 reads Windows-1252 as Latin-1, which has no Š, œ or ’.
  const text = decoder.decode(bytes, { stream: true }) + decoder.decode()
  if (!isPlainText(text.slice(0, SAMPLE_LENGTH))) throw new Refusal('list.unsupported')

  const marked = unicode ? text : text.replace(NOT_IN_WINDOWS_1252, '\uFFFD')
  return { text: marked.replace(/\r\r?\n|\r/g, '\n'), guessed: !unicode }
}

function unicodeEncodingOf(bytes: Uint8Array): string | undefined {
  const startsWith = (...mark: number[]): boolean => mark.every((byte, at) => bytes[at] === byte)
  if (startsWith(0xef, 0xbb, 0xbf)) return 'utf-8'
  if (startsWith(0xff, 0xfe)) return 'utf-16le'
  if (startsWith(0xfe, 0xff)) return 'utf-16be'

  // Emails are ASCII, in which UTF-16 has a zero for every other byte.
  const sample = bytes.subarray(0, SAMPLE_LENGTH)
  const zeros = (parity: number): number =>
    sample.filter((byte, at) => byte === 0 && at % 2 === parity).length
  const bias = (zeros(1) - zeros(0)) / sample.length
  if (Math.abs(bias) > 0.1) return bias > 0 ? 'utf-16le' : 'utf-16be'

  return isUtf8(bytes) ? 'utf-8' : undefined
}

/** The odd control character is let through. Images and old Excel files are full of them. */
function isPlainText(sample: string): boolean {
  const controls = count([...sample], (character) => character < ' ' && /\S/.test(character))
  return controls <= 2 + sample.length / 50 && !OTHER_FORMAT.test(sample)
}
