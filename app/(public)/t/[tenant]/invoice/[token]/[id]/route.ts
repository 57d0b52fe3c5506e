import { getLinkedAttachment } from '@/lib/invoicing/invoice-links'
import { fileRoute } from '@/lib/terrace/web'

export const GET = fileRoute(getLinkedAttachment)
