import { isMet, type Row } from './measure'

const [WIDTH, LINE, TOP, BARS_AT, BAR_UNIT, LONGEST] = [900, 24, 34, 520, 150, 2]

/** 1 at the target, and more the better it is met. */
function margin({ ratio, target }: Row): number {
  return 'atLeast' in target ? ratio / target.atLeast : ratio && target.atMost / ratio
}

function bar(row: Row, index: number): string {
  const y = TOP + index * LINE
  const length = BAR_UNIT * Math.min(margin(row) || LONGEST, LONGEST)
  return `<text x="${BARS_AT - 10}" y="${y + 12}" text-anchor="end">${row.work.replaceAll('`', '')}</text>
<rect x="${BARS_AT}" y="${y}" width="${length.toFixed()}" height="16" rx="3" fill="${isMet(row) ? '#13703a' : '#b91c1c'}"/>
<text x="${BARS_AT + BAR_UNIT * LONGEST + 10}" y="${y + 12}">${isMet(row) ? 'met' : 'missed'}</text>`
}

/** Each result against its target, as SVG. */
export function chart(rows: Row[]): string {
  const height = TOP + rows.length * LINE + 10
  const x = BARS_AT + BAR_UNIT
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="system-ui, sans-serif" font-size="13" fill="#18181b">
<rect width="${WIDTH}" height="${height}" rx="8" fill="#fff"/>
${rows.map(bar).join('\n')}
<path d="M${x} ${TOP - 8}V${height - 8}" stroke="#18181b" stroke-dasharray="3 3"/>
<text x="${x}" y="${TOP - 14}" text-anchor="middle">target</text>
<text x="${BARS_AT + BAR_UNIT * LONGEST}" y="${TOP - 14}" text-anchor="end">twice as good</text>
</svg>
`
}
