export { vouchRoute as GET } from '@/lib/terrace/transport/mcp/consent-routes'
