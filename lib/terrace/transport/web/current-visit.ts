import { headers } from 'next/headers'
import { redirect } from 'next/navigation'
import { cache } from 'react'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { admit, type Visit } from '@/lib/terrace/kernel/access/visits'
import type { AnyOperation } from '@/lib/terrace/kernel/operations/public-operation'
import { ipOf } from '@/lib/terrace/transport/http/connections'
import { currentCaller } from './current-caller'
import { findCurrentTenant, movedUrl } from './current-tenant'

/** No cookie is read, so a member is a visitor too. */
export async function findVisit(): Promise<Result<Visit>> {
  const tenant = await findCurrentTenant()
  return tenant ? ok({ tenant, ip: ipOf(await headers()) }) : fail('notFound')
}

/** A public page counts once against the rate limit, however many queries it runs. */
export const currentReader = cache(async (): Promise<Result<Visit>> => {
  const moved = await movedUrl()
  if (moved) redirect(moved)
  const visit = await findVisit()
  return visit.ok ? admit(visit.value, 'read') : visit
})

/** Runs a query for a GET: as a visitor if it is public, and else as the signed-in member. */
export async function runQuery<T>(query: AnyOperation<T>, input: unknown): Promise<Result<T>> {
  if (!query.public) return query(await currentCaller(), input)
  const reader = await currentReader()
  return reader.ok ? query(reader.value, input) : reader
}
