export { registrationRoute as POST } from '@/lib/terrace/transport/mcp/oauth-routes'
