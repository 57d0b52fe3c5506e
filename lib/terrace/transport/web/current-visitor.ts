import { cookies, headers } from 'next/headers'
import { notFound, redirect } from 'next/navigation'
import { cache } from 'react'
import { withQuery } from '@/lib/terrace/foundation/core/paths'
import { browserLocales, chooseLocale } from '@/lib/terrace/foundation/i18n/languages'
import { cookie } from '@/lib/terrace/identity/sessions/cookie-options'
import { rootSession } from '@/lib/terrace/identity/sessions/sessions'
import type { SignedInVisitor, Visitor } from '@/lib/terrace/identity/sessions/visitor'
import { ipOf } from '@/lib/terrace/transport/http/connections'
import { readRouting } from '@/lib/terrace/transport/http/routing'

export function browserOf(request: Headers): Pick<Visitor, 'ip' | 'userAgent'> {
  return {
    ip: ipOf(request),
    userAgent: request.get('user-agent')?.slice(0, 300) ?? null,
  }
}

/** Whoever is on the root host. On any other there is no visitor, and so no way to sign in. */
export const currentVisitor = cache(async (): Promise<Visitor> => {
  const request = await headers()
  if (!readRouting(request).isRoot) notFound()
  const jar = await cookies()
  const token = jar.get(cookie('sign-in').name)?.value
  return {
    ...browserOf(request),
    locale: chooseLocale([], browserLocales(request.get('accept-language'))),
    ...(await rootSession(token)),
    attemptToken: jar.get(cookie('attempt').name)?.value,
  }
})

/** Sends a stranger to sign in, and back here afterwards. */
export async function signedInVisitor(): Promise<SignedInVisitor> {
  const { session, ...visitor } = await currentVisitor()
  if (!session) redirect(withQuery('/sign-in', { next: readRouting(await headers()).path }))
  return { ...visitor, session }
}
