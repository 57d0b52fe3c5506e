import type { NextRequest } from 'next/server'
import { servesHost } from '@/lib/terrace/management/domains/manage-domains'

/** Caddy asks this before it gets a certificate on demand. */
export async function GET({ nextUrl }: NextRequest): Promise<Response> {
  const isServed = await servesHost(nextUrl.searchParams.get('domain') ?? '')
  return Response.json(
    { isServed },
    { status: isServed ? 200 : 404, headers: { 'Cache-Control': 'no-store' } },
  )
}
