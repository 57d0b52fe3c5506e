import { getLocale, getTranslations } from 'next-intl/server'
import { refresh } from 'next/cache'
import { cookies } from 'next/headers'
import { unstable_rethrow } from 'next/navigation'
import type { Phrase } from '@/lib/terrace/foundation/i18n/phrases'
import type { Translator } from '@/lib/terrace/foundation/i18n/translate'
import { describeProblem } from '@/lib/terrace/foundation/results/describe-problem'
import { failAll, ok, type Problem, type Result } from '@/lib/terrace/foundation/results/result'
import { type AuthStep, viaSecondFactor } from '@/lib/terrace/identity/auth/auth-step'
import { cookie } from '@/lib/terrace/identity/sessions/cookie-options'
import { setSessionCookie } from '@/lib/terrace/identity/sessions/next-auth'
import type { VisitorOperation } from '@/lib/terrace/identity/sessions/visitor-operation'
import { SIZES_FIELD } from '@/lib/terrace/kernel/files/direct-protocol'
import type { OperatorOperation } from '@/lib/terrace/kernel/operations/operator-operation'
import type { AnyOperation } from '@/lib/terrace/kernel/operations/public-operation'
import { tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { headersOf, statusOf } from '@/lib/terrace/transport/http/problem-details'
import { reportError } from '@/lib/terrace/transport/http/report-error'
import { setStatus } from '@/lib/terrace/transport/http/set-status'
import { confirming } from './confirming'
import { unlessDown } from './current-downtime'
import { currentTenant, movedUrl, redirectTo } from './current-tenant'
import { findVisit } from './current-visit'
import { currentVisitor } from './current-visitor'
import { readForm, typedText, withFileContents } from './form-data'
import { sendingMember, sendingOperator, signInUrlFor } from './form-sender'
import type { FormAction, FormState } from './form-state'
import { type FindUploader, slotsFor, withStagedFiles } from './form-uploads'
import { getPhrase } from './phrases'
import { memberUploader, noUploader, operatorUploader, visitorUploader } from './uploaders'

/** What follows a success. The page is rendered afresh. */
type Afterwards<T, Shown> = {
  redirect?: (value: T) => string | undefined
  message?: (t: Translator, value: T) => string
  /** The part of the result that the browser gets. Without this it gets none. */
  reply?: (value: T, t: Translator, phrase: Phrase) => Shown
  /** For a form that must stay until what it shows has been read. */
  keepsPage?: true
}

export async function translateProblems(problems: Problem[]): Promise<FormState['errors']> {
  const t = await getTranslations()
  return problems.map((problem) => ({ field: problem.field, message: describeProblem(problem, t) }))
}

function attempt<T>(work: () => Promise<Result<T>>): Promise<Result<T>> {
  return unlessDown(work).catch((error: unknown) => {
    unstable_rethrow(error)
    return failAll([reportError(error)])
  })
}

async function refuse(problems: Problem[], data: FormData): Promise<FormState<never>> {
  if ([410, 503].includes(statusOf(problems)))
    await setStatus(statusOf(problems), headersOf(problems))
  return {
    errors: await translateProblems(problems),
    typed: typedText(data),
    signInUrl: await signInUrlFor(problems),
  }
}

/** A page on a former subdomain cannot be rendered again, so the browser follows the workspace. */
async function moveOn(
  to: string | undefined,
  { reply, keepsPage }: Afterwards<never, unknown>,
): Promise<void> {
  const moved = await movedUrl()
  if (to) return redirectTo(moved && to.startsWith('/') ? tenantUrl(await currentTenant(), to) : to)
  if (keepsPage) return
  if (!moved) return refresh()
  // A reply, like a new key, is shown only once and only on this page.
  if (!reply) return redirectTo(confirming(moved, 'moved'))
}

function toAction<T, Shown>(
  run: (input: unknown) => Promise<Result<T>>,
  findUploader: FindUploader,
  afterwards: Afterwards<T, Shown>,
): FormAction<Shown> {
  return async (_previous, sent) => {
    const data = sent instanceof FormData ? sent : new FormData()
    if (data.has(SIZES_FIELD)) {
      const slots = await attempt(() => slotsFor(data, findUploader))
      return slots.ok ? { slots: slots.value } : refuse(slots.problems, data)
    }
    const result = await attempt(async () => {
      const whole = await withStagedFiles(data, findUploader)
      return whole.ok ? run(await withFileContents(readForm(whole.value))) : whole
    })
    if (!result.ok) return refuse(result.problems, data)

    await moveOn(afterwards.redirect?.(result.value), afterwards)
    const t = await getTranslations()
    const message = afterwards.message?.(t, result.value)
    return { done: { message, value: afterwards.reply?.(result.value, t, await getPhrase()) } }
  }
}

/** A server action that runs an operation with a form as its input: as the signed-in member, unless it is public. */
export function formAction<T, Shown = never>(
  operation: AnyOperation<T>,
  afterwards: Afterwards<T, Shown> = {},
): FormAction<Shown> {
  if (operation.public) {
    const asVisitor = async (input: unknown): Promise<Result<T>> => {
      const visit = await findVisit()
      return visit.ok ? operation({ ...visit.value, locale: await getLocale() }, input) : visit
    }
    return toAction(asVisitor, noUploader, afterwards)
  }
  return toAction(
    async (input) => {
      const sender = await sendingMember()
      return sender.ok ? operation({ ...sender.value, locale: await getLocale() }, input) : sender
    },
    () => memberUploader(operation),
    afterwards,
  )
}

/** The same for an operator. */
export function operatorAction<T, Shown = never>(
  operation: OperatorOperation<T>,
  afterwards: Afterwards<T, Shown> = {},
): FormAction<Shown> {
  return toAction(
    async (input) => {
      const sender = await sendingOperator()
      return sender.ok ? operation(sender.value, input) : sender
    },
    () => operatorUploader(operation),
    afterwards,
  )
}

/** The same on the root host. */
export function visitorAction<T, Shown = never>(
  operation: VisitorOperation<T>,
  afterwards: Afterwards<T, Shown> = {},
): FormAction<Shown> {
  return toAction(
    async (input) => operation(await currentVisitor(), input),
    visitorUploader,
    afterwards,
  )
}

/** A step of signing up or in: it sets the step's cookies, and moves on. */
export function authStepAction(operation: VisitorOperation<AuthStep>): FormAction<never> {
  const withCookies: VisitorOperation<AuthStep> = async (visitor, input) => {
    const result = await operation(visitor, input)
    if (!result.ok) return result
    const { sessionToken, attemptToken } = result.value
    const { name, options } = cookie('attempt')
    if (attemptToken) (await cookies()).set(name, attemptToken, options)
    if (sessionToken) await setSessionCookie(sessionToken)
    return ok({ to: await viaSecondFactor(result.value.to, sessionToken) })
  }
  return visitorAction(withCookies, { redirect: ({ to }) => to })
}
