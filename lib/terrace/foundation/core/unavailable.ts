/** A passing outage: a full pool, a server that is down, a tenant on the move. Callers get a 503. */
export class Unavailable extends Error {
  override name = 'Unavailable'
}

const outageCodes = new Set([
  // Prisma: unreachable, timed out, connection closed, no transaction in time, too many clients.
  ...['P1001', 'P1002', 'P1008', 'P1017', 'P2024', 'P2028', 'P2037'],
  // PostgreSQL: too many clients, shutting down, crashed, starting up, statement timed out.
  ...['57014', '53300', '57P01', '57P02', '57P03'],
  // Citus: the coordinator cannot reach a worker.
  '08006',
  // Prisma's adapter, whose errors a raw query passes on.
  ...['DatabaseNotReachable', 'ConnectionClosed', 'SocketTimeout', 'TooManyConnections'],
  ...[
    'ECONNREFUSED',
    'ECONNRESET',
    'ETIMEDOUT',
    'EPIPE',
    'EHOSTUNREACH',
    'ENETUNREACH',
    'ENOTFOUND',
    'EAI_AGAIN',
  ],
])

// `pg` reports these with no code, and Prisma passes some on inside its own message.
const outageMessages =
  /^Connection terminated|^timeout expired|^timeout exceeded when trying to connect|is not queryable$|Code: `(08006|57(014|P0[123]))`/

/** Looks at names and codes, since `instanceof` fails between Next's bundles. */
export function isUnavailable(error: unknown): boolean {
  if (!(error instanceof Error)) return false
  const { code, originalCode, kind } = { ...(error.cause as object), ...error } as Record<
    string,
    unknown
  >
  const { meta } = error as { meta?: { driverAdapterError?: unknown } }
  return (
    error.name === 'Unavailable' ||
    [code, originalCode, kind].some((each) => outageCodes.has(String(each))) ||
    outageMessages.test(error.message) ||
    isUnavailable(meta?.driverAdapterError)
  )
}
