export {
  IP_HEADER as ADDRESS_HEADER,
  readRouting,
  writeRouting,
} from '@/lib/terrace/transport/http/routing'
