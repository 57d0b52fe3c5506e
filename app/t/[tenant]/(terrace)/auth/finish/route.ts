export { finishHandOff as GET } from '@/lib/terrace/transport/web/hand-off-routes'
