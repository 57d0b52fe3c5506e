export { resourceMetadata as GET } from '@/lib/terrace/transport/mcp/discovery'
