import { notFound, redirect } from 'next/navigation'
import { cache } from 'react'
import { withQuery } from '@/lib/terrace/foundation/core/paths'
import { lacksOperatorFactor } from '@/lib/terrace/identity/sso/authorize-session'
import {
  type Operator,
  operatorOf,
  type OperatorPermission,
} from '@/lib/terrace/kernel/access/operators'
import { signedInVisitor } from './current-visitor'

/** The signed-in operator. To anyone else who is signed in, the console does not exist. */
export const currentOperator = cache(async (): Promise<Operator> => {
  const { session, ip } = await signedInVisitor()
  const operator = (await operatorOf(session.account)) ?? notFound()
  if (lacksOperatorFactor(session)) redirect(withQuery('/sign-in/required', { next: '/operator' }))
  return { ...operator, ip }
})

export async function operatorCan(permission: OperatorPermission): Promise<boolean> {
  return (await currentOperator()).permissions.has(permission)
}
