/** The process answers. Restarting it would not mend a database, so this asks none. */
export function GET(): Response {
  return Response.json({ status: 'ok' }, { headers: { 'Cache-Control': 'no-store' } })
}
