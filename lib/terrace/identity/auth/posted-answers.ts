// Some providers, like Apple, post their answer from their own site. A browser sends none of our
// cookies with that, so the answer is set aside and the browser comes back for it with a GET.
import { seal, unseal } from '@/lib/terrace/foundation/core/secrets'
import { newToken } from '@/lib/terrace/foundation/core/tokens'
import { consumeFlow, saveFlow } from './flows'

const PURPOSE = 'postedAnswer'

/** Returns the token to claim it with. The state would not do: whoever began the flow knows that. */
export async function keepAnswer(answer: URLSearchParams): Promise<string> {
  const token = newToken()
  await saveFlow(token, PURPOSE, { answer: seal(answer.toString()) })
  return token
}

export async function claimAnswer(token: string): Promise<URLSearchParams> {
  const kept = await consumeFlow<{ answer: string }>(token, PURPOSE)
  return new URLSearchParams(kept && unseal(kept.answer))
}
