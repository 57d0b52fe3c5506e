import { createAppTokens } from '@/lib/terrace/identity/app-tokens/manage-apps'
import { problemResponse } from '@/lib/terrace/transport/http/problem-details'
import { currentCaller } from '@/lib/terrace/transport/web/current-caller'
import { unlessDown } from '@/lib/terrace/transport/web/current-downtime'

/** For a script on the tenant's own pages. */
export async function POST(): Promise<Response> {
  const made = await unlessDown(async () => createAppTokens(await currentCaller()))
  return made.ok
    ? Response.json(made.value.tokens, { headers: { 'Cache-Control': 'no-store' } })
    : problemResponse(made.problems)
}
