'use server'

import { cookies } from 'next/headers'
import { redirect } from 'next/navigation'
import { cookie } from '@/lib/auth/cookie-options'
import { endSignIn } from '@/lib/auth/sign-ins'
import { hideFirstSteps } from '@/lib/first-steps/first-steps'
import { endSupport } from '@/lib/operator/support'
import { rootUrl } from '@/lib/tenancy/urls'
import { currentSignIn } from '@/lib/web/current-caller'
import { currentTenant } from '@/lib/web/current-tenant'
import { formAction } from '@/lib/web/form-action'

export async function signOut(): Promise<never> {
  const signIn = await currentSignIn()
  if (signIn) await endSignIn(signIn)
  const { name, options } = cookie(`in-${(await currentTenant()).id}`)
  ;(await cookies()).delete({ name, ...options })
  redirect(rootUrl('/sign-in'))
}

export const leaveSupport = formAction(endSupport, {
  redirect: ({ slug }) => rootUrl(`/operator/tenants/${slug}`),
})

export const hideSteps = formAction(hideFirstSteps)
