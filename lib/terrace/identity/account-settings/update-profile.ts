import { z } from 'zod'
import { withControl } from '@/lib/terrace/foundation/db/control'
import { languages } from '@/lib/terrace/foundation/i18n/languages'
import { optional } from '@/lib/terrace/foundation/input/fields'
import { ok } from '@/lib/terrace/foundation/results/result'
import { personName } from '@/lib/terrace/identity/accounts/accounts'
import { accountOperation } from '@/lib/terrace/identity/sessions/visitor-operation'

export const updateProfile = accountOperation({
  input: z.object({ name: personName, language: optional(z.enum(languages)) }),
  async run({ session }, data) {
    await withControl((db) => db.account.update({ where: { id: session.account.id }, data }))
    return ok()
  },
})
