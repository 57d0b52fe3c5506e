import { exportTenant } from '@/lib/terrace/management/console/manage-tenants'
import { currentOperator } from '@/lib/terrace/transport/web/current-operator'
import { download } from '@/lib/terrace/transport/web/download'

export async function GET(
  _: Request,
  { params }: RouteContext<'/operator/tenants/[slug]/export'>,
): Promise<Response> {
  return download(await exportTenant(await currentOperator(), await params))
}
