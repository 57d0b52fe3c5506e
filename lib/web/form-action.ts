import { getLocale, getTranslations } from 'next-intl/server'
import { refresh } from 'next/cache'
import { cookies } from 'next/headers'
import { unstable_rethrow } from 'next/navigation'
import { cookie } from '@/lib/auth/cookie-options'
import { setSignInCookie } from '@/lib/auth/next-auth'
import { type Transition, viaSecondFactor } from '@/lib/auth/transition'
import type { Phrase } from '@/lib/i18n/phrases'
import type { Translator } from '@/lib/i18n/translate'
import type { Operation } from '@/lib/operations/operation'
import type { OperatorOperation } from '@/lib/operations/operator-operation'
import { failAll, ok, type Problem, type Result } from '@/lib/operations/result'
import type { VisitorOperation } from '@/lib/operations/visitor-operation'
import { headersOf, statusOf } from '@/lib/rest/problem-details'
import { currentCaller } from './current-caller'
import { unlessClosed } from './current-closure'
import { currentOperator } from './current-operator'
import { redirectTo } from './current-tenant'
import { currentVisitor } from './current-visitor'
import { readForm, typedText, withFileContents } from './form-data'
import type { FormAction, FormState } from './form-state'
import { reportError } from './report-error'
import { setStatus } from './set-status'
import { getPhrase } from './phrases'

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
  const t = await getTranslations('errors')
  return problems.map(({ code, params, field }) => ({ field, message: t(code, params) }))
}

function toAction<T, Shown>(
  run: (input: unknown) => Promise<Result<T>>,
  afterwards: Afterwards<T, Shown>,
): FormAction<Shown> {
  return async (_previous, sent) => {
    const data = sent instanceof FormData ? sent : new FormData()
    const result = await unlessClosed(async () =>
      run(await withFileContents(readForm(data))),
    ).catch((error: unknown) => {
      unstable_rethrow(error)
      return failAll([reportError(error)])
    })
    if (!result.ok && [410, 503].includes(statusOf(result.problems))) {
      await setStatus(statusOf(result.problems), headersOf(result.problems))
    }
    if (!result.ok)
      return { errors: await translateProblems(result.problems), typed: typedText(data) }

    const to = afterwards.redirect?.(result.value)
    if (to) await redirectTo(to)
    if (!afterwards.keepsPage) refresh()
    const t = await getTranslations()
    const message = afterwards.message?.(t, result.value)
    return { done: { message, value: afterwards.reply?.(result.value, t, await getPhrase()) } }
  }
}

/** A server action that runs an operation as the signed-in member, with a form as its input. */
export function formAction<T, Shown = never>(
  operation: Operation<T>,
  afterwards: Afterwards<T, Shown> = {},
): FormAction<Shown> {
  return toAction(
    async (input) => operation({ ...(await currentCaller()), locale: await getLocale() }, input),
    afterwards,
  )
}

/** The same for an operator. */
export function operatorAction<T, Shown = never>(
  operation: OperatorOperation<T>,
  afterwards: Afterwards<T, Shown> = {},
): FormAction<Shown> {
  return toAction(async (input) => operation(await currentOperator(), input), afterwards)
}

/** The same on the root host. */
export function visitorAction<T, Shown = never>(
  operation: VisitorOperation<T>,
  afterwards: Afterwards<T, Shown> = {},
): FormAction<Shown> {
  return toAction(async (input) => operation(await currentVisitor(), input), afterwards)
}

/** A step of signing up or in: it sets the step's cookies, and moves on. */
export function transitionAction(operation: VisitorOperation<Transition>): FormAction<never> {
  const withCookies: VisitorOperation<Transition> = async (visitor, input) => {
    const result = await operation(visitor, input)
    if (!result.ok) return result
    const { signInToken, attemptToken } = result.value
    const { name, options } = cookie('attempt')
    if (attemptToken) (await cookies()).set(name, attemptToken, options)
    if (signInToken) await setSignInCookie(signInToken)
    return ok({ to: await viaSecondFactor(result.value.to, signInToken) })
  }
  return visitorAction(withCookies, { redirect: ({ to }) => to })
}
