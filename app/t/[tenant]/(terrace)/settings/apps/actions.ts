'use server'

import { createAppTokens, disconnectApp } from '@/lib/terrace/identity/app-tokens/manage-apps'
import { formAction } from '@/lib/terrace/transport/web/form-action'

export const connect = formAction(createAppTokens, { reply: ({ tokens }) => tokens.refresh_token })
export const disconnect = formAction(disconnectApp, { message: (t) => t('apps.disconnected') })
