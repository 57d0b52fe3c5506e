'use server'

import { answerConsent } from '@/lib/terrace/identity/oauth/consent'
import { currentNonce } from '@/lib/terrace/transport/mcp/consent-routes'
import { visitorAction } from '@/lib/terrace/transport/web/form-action'

export const answer = visitorAction(
  async (_visitor, input) => answerConsent({ nonce: await currentNonce() }, input),
  { reply: (url) => url, keepsPage: true },
)
