// Results go to stdout. Progress and errors go to stderr.
import { CommanderError } from 'commander'
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { isUnavailable } from '@/lib/terrace/foundation/core/unavailable'
import { isSetupError, SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { describeProblem } from '@/lib/terrace/foundation/results/describe-problem'
import type { Result } from '@/lib/terrace/foundation/results/result'

/** What a command prints, for programs and for people. */
export type Report = { json: unknown; text: string; failed?: boolean }

// Read from the arguments, so that it also holds when they cannot be parsed.
const wantsJson = (): boolean => process.argv.includes('--json')

/** A count from raw SQL is a BigInt, which JSON has no form for. */
export function toJson(value: unknown, indent?: number): string | undefined {
  return JSON.stringify(
    value,
    (_, each: unknown) => (typeof each === 'bigint' ? String(each) : each),
    indent,
  )
}

/** With --json, what a script logs goes to stderr. */
export function keepStdoutClean(): void {
  if (wantsJson()) console.log = console.info = console.error
}

export function print({ json, text, failed }: Report): void {
  process.stdout.write(`${wantsJson() ? toJson(json, 2) : text}\n`)
  if (failed) process.exitCode = 1
}

export function reportFailure(error: unknown): void {
  if (error instanceof CommanderError && error.exitCode === 0) return // It printed the help.
  process.exitCode = 1

  const isUsage = error instanceof CommanderError
  const message =
    isUsage && error.code === 'commander.help'
      ? 'Choose a command.'
      : messageOf(error).replace(/^error: /, '')
  const isPlain =
    isUsage || isSetupError(error) || isUnavailable(error) || 'syscall' in Object(error)
  console.error(isPlain ? `Error: ${message}` : error)
  if (wantsJson()) print({ json: { error: message }, text: '' })
}

export function valueOrExit<T>(result: Result<T>): T {
  if (result.ok) return result.value
  const lines = result.problems.map(
    (problem) => (problem.field ? `${problem.field}: ` : '') + describeProblem(problem),
  )
  throw new SetupError(lines.join('\n'))
}

export function table(rows: string[][]): string {
  const widths = rows.reduce<number[]>(
    (widest, row) => row.map((cell, column) => Math.max(cell.length, widest[column] ?? 0)),
    [],
  )
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd(),
    )
    .join('\n')
}

/** A table with a heading for each of these fields. */
export function listing<Key extends string>(
  rows: Partial<Record<Key, string | number | boolean | null>>[],
  columns: readonly Key[],
): string {
  const heading = columns.map((column) => column.replace(/[A-Z]/g, ' $&').toUpperCase())
  return table([heading, ...rows.map((row) => columns.map((column) => String(row[column] ?? '')))])
}

/** A bar on a terminal, and a line for each tenth in a log. */
export function progress(label: string): (done: number, total: number) => void {
  let shown = 0
  return (done, total) => {
    const share = (steps: number): number => Math.floor((done / total) * steps)
    if (process.stderr.isTTY) {
      const bar = '█'.repeat(share(30)).padEnd(30, '░')
      process.stderr.write(`\r${label} ${bar} ${done}/${total}${done === total ? '\n' : ''}`)
    } else if (share(10) !== shown) {
      shown = share(10)
      console.error(`${label} ${done}/${total}`)
    }
  }
}
