import { SECOND } from '@/lib/terrace/foundation/core/time'
import {
  describeMove,
  type MoveProgress,
  shareDone,
} from '@/lib/terrace/management/moves/move-progress'
import type { MoveWatcher } from '@/lib/terrace/management/moves/transfer'

export type MoveDisplay = {
  watch: (slug: string) => MoveWatcher
  /** Takes a tenant's line away, once its move has ended. */
  end: (slug: string) => void
  /** Prints a line that stays. */
  say: (line: string) => void
}

type Screen = { isTTY?: boolean; columns?: number; write: (text: string) => unknown }

const BAR = 20

/**
 * On a terminal, a bar for each running move. In a log, a line for each step, tenth of the rows and
 * round of catching up, but none within `seconds` of the last for that tenant.
 */
export function moveDisplay({ seconds = 0 } = {}, screen: Screen = process.stderr): MoveDisplay {
  const bars = new Map<string, string>()
  let drawn = 0

  function draw(above = ''): void {
    // A line that wrapped would throw the count off.
    const lines = [...bars.values()].map((bar) => `${bar.slice(0, (screen.columns || 80) - 1)}\n`)
    const erase = drawn > 0 ? `\r\x1b[${drawn}A\x1b[J` : ''
    screen.write(erase + above + lines.join(''))
    drawn = lines.length
  }

  function watch(slug: string): MoveWatcher {
    const move: MoveProgress = { step: 'queued', rowsCopied: 0, rowsTotal: 0, rowsBehind: 0 }
    let logged = { mark: '', at: Date.now() }
    function show(change: Partial<MoveProgress>): void {
      const { step, rowsCopied, rowsTotal, rowsBehind } = Object.assign(move, change)
      if (screen.isTTY) {
        const bar = '█'.repeat(shareDone(move) * BAR).padEnd(BAR, '░')
        bars.set(slug, `${bar} ${slug}: ${describeMove(move)}`)
        return draw()
      }
      const mark = `${step} ${rowsTotal && Math.floor((rowsCopied / rowsTotal) * 10)} ${rowsBehind}`
      if (mark === logged.mark || Date.now() - logged.at < seconds * SECOND) return
      logged = { mark, at: Date.now() }
      draw(`${slug} [${step}] ${describeMove(move)}\n`)
    }
    return {
      onStep: (step) => show({ step }),
      onRows: (rowsCopied, rowsTotal) => show({ rowsCopied, rowsTotal }),
      onBehind: (rowsBehind) => show({ rowsBehind }),
    }
  }

  return {
    watch,
    end: (slug) => void (bars.delete(slug) && draw()),
    say: (line) => draw(`${line}\n`),
  }
}
