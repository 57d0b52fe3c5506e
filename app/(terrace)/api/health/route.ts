import { isHealthy } from '@/lib/terrace/transport/runtime/health'

export async function GET(): Promise<Response> {
  const isUp = await isHealthy()
  return Response.json(
    { status: isUp ? 'ok' : 'unavailable' },
    { status: isUp ? 200 : 503, headers: { 'Cache-Control': 'no-store' } },
  )
}
