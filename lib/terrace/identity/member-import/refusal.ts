import type { ErrorCode } from '@/lib/terrace/foundation/i18n/messages'
import type { Params } from '@/lib/terrace/foundation/results/result'

/**
 * Trouble with the whole file. It is thrown so that it can stop a parser from inside a callback,
 * and never leaves this folder: `readPeople` returns it as a failure.
 */
export class Refusal extends Error {
  override name = 'Refusal'

  constructor(
    readonly code: ErrorCode,
    readonly params?: Params,
  ) {
    super(code)
  }
}
