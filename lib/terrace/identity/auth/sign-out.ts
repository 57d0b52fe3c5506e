import { z } from 'zod'
import { nextUrl } from '@/lib/terrace/foundation/input/fields'
import { ok } from '@/lib/terrace/foundation/results/result'
import { endSession } from '@/lib/terrace/identity/sessions/sessions'
import { visitorOperation } from '@/lib/terrace/identity/sessions/visitor-operation'
import { ownUrl } from '@/lib/terrace/tenancy/resolution/resolve'

export const signOut = visitorOperation({
  input: z.object({ next: nextUrl }),
  async run({ pendingSession, session = pendingSession }, { next }) {
    if (session) await endSession(session)
    return ok({ to: (await ownUrl(next))?.href ?? '/sign-in' })
  },
})
