import { readLogo } from '@/lib/terrace/management/options/logo'

export async function GET(
  _: Request,
  { params }: RouteContext<'/api/logo/[tenantId]/[version]'>,
): Promise<Response> {
  const logo = await readLogo((await params).tenantId)
  if (!logo) return new Response(null, { status: 404 })
  return new Response(logo.bytes as BodyInit, {
    headers: { 'Content-Type': logo.type, 'Cache-Control': 'public, max-age=86400' },
  })
}
