export * from '@/lib/terrace/foundation/options/definitions'
export * from '@/lib/terrace/tenancy/options/options'
