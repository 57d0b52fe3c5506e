import { createInterface } from 'node:readline'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'

/** Throws unless the person agrees, or has said --yes. */
export async function confirm(question: string): Promise<true> {
  if (process.argv.some((word) => word === '--yes' || word === '-y')) return true

  const lines = createInterface({ input: process.stdin })
  process.stderr.write(`${question} [y/N] `)
  // A script that keeps its end of the pipe open, and says nothing, is not waited for.
  const timer = process.stdin.isTTY ? undefined : setTimeout(() => lines.close(), SECOND)
  const answer = await lines[Symbol.asyncIterator]().next()
  clearTimeout(timer)
  lines.close()
  process.stdin.destroy()

  if (/^\s*y(es)?\s*$/i.test(String(answer.value))) return true
  throw new SetupError('Nothing was changed. To go ahead without being asked, add --yes.')
}
