export * from '@/lib/terrace/tenancy/resolution/strategies/by-request'
export { ipRange as addressRange } from '@/lib/terrace/tenancy/resolution/strategies/by-request'
