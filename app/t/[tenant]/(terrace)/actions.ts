'use server'

import { cookies } from 'next/headers'
import { redirect } from 'next/navigation'
import { cookie } from '@/lib/terrace/identity/sessions/cookie-options'
import { endSession } from '@/lib/terrace/identity/sessions/sessions'
import { endSupport } from '@/lib/terrace/management/console/support'
import { hideOnboarding } from '@/lib/terrace/management/onboarding/onboarding'
import { rootUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { currentSession } from '@/lib/terrace/transport/web/current-session'
import { currentTenant } from '@/lib/terrace/transport/web/current-tenant'
import { formAction } from '@/lib/terrace/transport/web/form-action'

export async function signOut(): Promise<never> {
  const session = await currentSession()
  if (session) await endSession(session)
  const { name, options } = cookie(`in-${(await currentTenant()).id}`)
  ;(await cookies()).delete({ name, ...options })
  redirect(rootUrl('/sign-in'))
}

export const leaveSupport = formAction(endSupport, {
  redirect: ({ slug }) => rootUrl(`/operator/tenants/${slug}`),
})

export const hideSteps = formAction(hideOnboarding)
