export { currentDowntime as currentClosure } from '@/lib/terrace/transport/web/current-downtime'
