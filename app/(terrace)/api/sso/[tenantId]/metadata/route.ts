import { serviceMetadata } from '@/lib/terrace/identity/providers/saml'
import { serviceOf } from '@/lib/terrace/identity/sso/connection'
import { databaseStore } from '@/lib/terrace/tenancy/resolution/stores/database-store'
import { problemResponse } from '@/lib/terrace/transport/http/problem-details'

export async function GET(
  _: Request,
  { params }: RouteContext<'/api/sso/[tenantId]/metadata'>,
): Promise<Response> {
  const tenant = await databaseStore().find({ kind: 'id', value: (await params).tenantId })
  if (!tenant) return problemResponse([{ code: 'notFound' }])
  return new Response(serviceMetadata(serviceOf(tenant.id)), {
    headers: { 'Content-Type': 'application/samlmetadata+xml' },
  })
}
