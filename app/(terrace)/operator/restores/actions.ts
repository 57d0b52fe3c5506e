'use server'

import { beginUpload, cancelUpload } from '@/lib/terrace/management/restores/upload-archive'
import { operatorAction } from '@/lib/terrace/transport/web/form-action'

export const begin = operatorAction(beginUpload, { reply: (upload) => upload, keepsPage: true })
export const cancel = operatorAction(cancelUpload)
