import { colord, extend } from 'colord'
import a11y from 'colord/plugins/a11y'
import mix from 'colord/plugins/mix'
import { z } from 'zod'
import { problem } from '@/lib/terrace/foundation/input/parse-input'

extend([a11y, mix])

export const hexColour = z
  .string()
  .trim()
  .toLowerCase()
  .refine((text) => /^#?([0-9a-f]{3}){1,2}$/.test(text), problem('input.colour'))
  .overwrite((text) => `#${text.replace('#', '').replace(/^(.)(.)(.)$/, '$1$1$2$2$3$3')}`)

/** As WCAG defines it, from 1 to 21. */
export function contrast(a: string, b: string): number {
  return colord(a).contrast(b)
}

/** Above the 4.5 that text needs, because badges and notices tint the ground. */
const ENOUGH = 6

/** The colour, darkened or lightened as far as it takes to stand out on this ground. */
export function readableOn(ground: string, colour: string): string {
  const towards = colord(ground).isLight() ? '#000000' : '#ffffff'
  for (let share = 0; ; share += 0.02) {
    const mixed = colord(colour).mix(towards, share, 'rgb').toHex()
    if (contrast(mixed, ground) >= ENOUGH) return mixed
  }
}
