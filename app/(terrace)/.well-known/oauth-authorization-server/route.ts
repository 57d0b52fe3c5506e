export { serverMetadata as GET } from '@/lib/terrace/transport/mcp/discovery'
