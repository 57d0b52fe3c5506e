import { tidy } from '../tidy'
import { walkXml } from './walk-xml'

/** The texts that cells refer to by number. One with mixed formatting comes in several runs. */
export function readSharedStrings(xml: string): string[] {
  const strings: string[] = []
  let runs = ''
  walkXml(xml, {
    close: {
      t: (text) => (runs += text),
      si() {
        strings.push(cellText(runs))
        runs = ''
      },
    },
  })
  return strings
}

/** Excel writes characters that XML cannot hold as `_x000D_`. */
export function cellText(text: string): string {
  return tidy(
    text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16))),
  )
}
