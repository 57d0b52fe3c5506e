import { z } from 'zod'
import { problem } from '@/lib/terrace/foundation/input/parse-input'

export const hexColour = z
  .string()
  .trim()
  .toLowerCase()
  .refine((text) => /^#?([0-9a-f]{3}){1,2}$/.test(text), problem('input.colour'))
  .overwrite((text) => `#${text.replace('#', '').replace(/^(.)(.)(.)$/, '$1$1$2$2$3$3')}`)

const channels = (hex: string): number[] =>
  [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16))

function luminance(hex: string): number {
  const [red = 0, green = 0, blue = 0] = channels(hex).map((value) =>
    value <= 10 ? value / 255 / 12.92 : ((value / 255 + 0.055) / 1.055) ** 2.4,
  )
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue
}

/** As WCAG defines it, from 1 to 21. */
export function contrast(a: string, b: string): number {
  const ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05)
  return Math.max(ratio, 1 / ratio)
}

/** Above the 4.5 that text needs, because badges and notices tint the ground. */
const ENOUGH = 6

/** The colour, darkened or lightened as far as it takes to stand out on this ground. */
export function readableOn(ground: string, colour: string): string {
  const towards = luminance(ground) > 0.5 ? 0 : 255
  for (let share = 0; ; share += 0.02) {
    const mixed = channels(colour).map((value) => Math.round(value + (towards - value) * share))
    const hex = `#${mixed.map((value) => value.toString(16).padStart(2, '0')).join('')}`
    if (contrast(hex, ground) >= ENOUGH) return hex
  }
}
