import { endpoints } from '@/app/api/v1/(terrace)/endpoints'
import { mcpRoute } from '@/lib/terrace/transport/mcp/mcp-route'

const serve = mcpRoute(endpoints)

// Only POST is served, but a client may learn how to sign in from any of them.
export { serve as DELETE, serve as GET, serve as POST }
