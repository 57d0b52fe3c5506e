import { getAttachment } from '@/lib/invoicing/attachments'
import { fileRoute } from '@/lib/terrace/web'

export const GET = fileRoute(getAttachment)
