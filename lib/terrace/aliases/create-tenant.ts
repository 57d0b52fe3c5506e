import '@/lib/terrace/transport/product/provide'

export * from '@/lib/terrace/management/provisioning/create-tenant'
