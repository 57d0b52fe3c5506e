// Not an option, because seed files, archives and the API can write those without any proof.
import { z } from 'zod'
import { fromNow } from '@/lib/terrace/foundation/core/time'
import { control } from '@/lib/terrace/foundation/db/control'
import { email, noInput } from '@/lib/terrace/foundation/input/fields'
import { fail, failField, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { codeInput, GUESSES } from '@/lib/terrace/identity/auth/codes'
import type { Caller } from '@/lib/terrace/kernel/access/caller'
import { replyAddressOf } from '@/lib/terrace/kernel/mail/reply-address'
import {
  compoundOperation,
  controlOperation,
  controlQuery,
  inControl,
} from '@/lib/terrace/kernel/operations/control-operation'
import { rateLimit } from '@/lib/terrace/kernel/rate-limits/rate-limit'
import { CODE_LIFETIME, hashReplyCode, mailReplyCode } from './mail-reply-code'

const permission = 'workspace.manage'
const nothingPending = { pendingEmail: null, codeHash: null, guesses: 0, expiresAt: null }

/** The caller's own address, if they have proven it. A tenant's identity provider proves nothing. */
async function provenEmailOf({ actor: { kind, id } }: Caller): Promise<string | undefined> {
  if (kind !== 'account' || !id) return undefined
  return (await control().account.findUnique({ where: { id, hasProvenMailbox: true } }))?.email
}

export const getReplyAddress = controlQuery({
  permission,
  input: noInput,
  async run(context) {
    const { db, tenant } = context
    const own = await db.replyAddress.findUnique({ where: { tenantId: tenant.id } })
    const email = await replyAddressOf(tenant)
    return ok({
      email,
      isInherited: Boolean(email && !own?.email),
      pendingEmail: own?.expiresAt && own.expiresAt > new Date() ? own.pendingEmail : null,
      /** From an archive, and still to be proven again. */
      restoredEmail: own && !own.expiresAt ? own.pendingEmail : null,
      callersEmail: await provenEmailOf(context),
    })
  },
})

/** Until the new address is proven, replies go where they went before. */
export const setReplyAddress = compoundOperation({
  permission,
  input: z.object({ email }),
  async run(caller, { email }): Promise<Result<{ isProven: boolean }>> {
    const tenantId = caller.tenant.id
    const isProven =
      email === (await provenEmailOf(caller)) ||
      (await control().replyAddress.count({ where: { tenantId, email } })) > 0
    const allowed = isProven
      ? ok()
      : await rateLimit({
          replyCodesPerTenant: tenantId,
          mailsPerEmail: email,
          mailsPerEmailDaily: email,
        })
    if (!allowed.ok) return allowed

    const data = isProven
      ? { ...nothingPending, email }
      : { ...nothingPending, pendingEmail: email, expiresAt: fromNow(CODE_LIFETIME) }
    return inControl(caller, async ({ db, record, enqueue }) => {
      await db.replyAddress.upsert({
        where: { tenantId },
        create: { tenantId, ...data },
        update: data,
      })
      if (!isProven) await enqueue(mailReplyCode, { tenantId, email, locale: caller.locale })
      await record(isProven ? 'workspace.replyToSet' : 'workspace.replyToAsked', {
        email,
      })
      return ok({ isProven })
    })
  },
})

export const verifyReplyAddress = compoundOperation({
  permission,
  input: codeInput,
  async run(caller, { code }): Promise<Result> {
    const tenantId = caller.tenant.id
    // Counted first and outside the transaction, so that neither a race nor a rollback adds a guess.
    const [pending] = await control().replyAddress.updateManyAndReturn({
      where: { tenantId, expiresAt: { gt: new Date() } },
      data: { guesses: { increment: 1 } },
    })
    const email = pending?.pendingEmail
    if (!email) return fail('code.expired')
    if (pending.guesses > GUESSES) return failField('code', 'code.tooManyGuesses')

    return inControl(caller, async ({ db, record }) => {
      const { count } = await db.replyAddress.updateMany({
        where: { tenantId, codeHash: hashReplyCode(tenantId, email, code) },
        data: { ...nothingPending, email },
      })
      if (count === 0) return failField('code', 'code.wrong')
      await record('workspace.replyToSet', { email })
      return ok()
    })
  },
})

export const cancelReplyAddress = controlOperation({
  permission,
  input: noInput,
  async run({ db, tenant }) {
    await db.replyAddress.updateMany({ where: { tenantId: tenant.id }, data: nothingPending })
    return ok()
  },
})

export const removeReplyAddress = controlOperation({
  permission,
  input: noInput,
  async run({ db, tenant, record }) {
    const where = { tenantId: tenant.id }
    const email = (await db.replyAddress.findUnique({ where }))?.email
    await db.replyAddress.updateMany({ where, data: { email: null } })
    if (email) await record('workspace.replyToRemoved', { email })
    return ok()
  },
})
