import { getTenant } from '@/lib/terrace/management/tenants/get-tenant'
import { tenantSchema } from '@/lib/terrace/transport/rest/platform-schemas'
import { restRoute } from '@/lib/terrace/transport/rest/rest-route'

export const GET = restRoute(getTenant, { summary: 'Get the workspace', output: tenantSchema })
