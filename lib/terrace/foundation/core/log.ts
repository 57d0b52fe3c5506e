import pino from 'pino'
import { env } from '@/lib/terrace/foundation/env'
import { currentWork } from './current-work'
import { singleton } from './singleton'

/** JSON lines on stderr, which leaves stdout to the CLI's results. */
export const log = singleton('log', () =>
  pino(
    {
      level: env('LOG_LEVEL'),
      base: undefined,
      mixin: () => ({ ...currentWork() }),
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      // `pg` hangs its client on some errors, and quotes the offending row in `detail`.
      redact: { paths: ['err.client', 'err.detail'], remove: true },
    },
    pino.destination({ fd: 2, sync: true }),
  ),
)
