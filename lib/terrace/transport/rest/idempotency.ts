import { createHash } from 'node:crypto'
import { log } from '@/lib/terrace/foundation/core/log'
import { seal, unseal } from '@/lib/terrace/foundation/core/secrets'
import { DAY, fromNow } from '@/lib/terrace/foundation/core/time'
import { isCutOff } from '@/lib/terrace/foundation/core/unavailable'
import { control } from '@/lib/terrace/foundation/db/control'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import type { Visit } from '@/lib/terrace/kernel/access/visits'
import { isRead } from './read-input'

// The key is claimed before the operation runs, and its answer is stored afterwards. Tenant data
// shares no transaction with these, so a crash in between leaves a key that refuses every repeat.

export const MAX_KEY_LENGTH = 255

const UUID = /^"?[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}"?$/i

export type Answer = { status: number; headers: Record<string, string>; body: string | null }

type Sent = { caller: Visit; request: Request; bytes: Uint8Array }

const hash = (names: unknown[], bytes: Uint8Array = new Uint8Array()): string =>
  createHash('sha256').update(JSON.stringify(names)).update(bytes).digest('hex')

async function replay(id: string, requestHash: string): Promise<Result<Answer>> {
  const first = await control().idempotencyKey.findUnique({ where: { id } })
  if (first && first.requestHash !== requestHash) return fail('request.keyReused')
  if (!first?.answer) return fail('request.inProgress')
  const answer = JSON.parse(unseal(first.answer)) as Answer
  return ok({ ...answer, headers: { ...answer.headers, 'Idempotent-Replayed': 'true' } })
}

/** Runs a write at most once for its `Idempotency-Key`. A repeat gets the first one's answer. */
export async function atMostOnce<T>(
  { caller: { tenant, actor }, request, bytes }: Sent,
  write: () => Promise<Result<T>>,
  toAnswer: (value: T) => Answer,
): Promise<Result<Answer>> {
  const key = isRead(request.method) ? null : request.headers.get('Idempotency-Key')
  if (key === null) {
    const result = await write()
    return result.ok ? ok(toAnswer(result.value)) : result
  }
  if (!key || key.length > MAX_KEY_LENGTH) return fail('request.badKey', { max: MAX_KEY_LENGTH })
  // Visitors share one set of keys, so theirs must be unguessable.
  if (!actor && !UUID.test(key)) return fail('request.badPublicKey')

  const keys = control().idempotencyKey
  const { pathname, search } = new URL(request.url)
  const id = hash([tenant.id, actor?.id, key.replace(/^"(.+)"$/, '$1')]).slice(0, 32)
  const requestHash = hash([request.method, pathname.replace(/.*\/api\/v1/, ''), search], bytes)
  const data = { id, requestHash, tenantId: tenant.id, expiresAt: fromNow(DAY) }
  const { count } = await keys.createMany({ data, skipDuplicates: true })
  if (count === 0) return replay(id, requestHash)

  const warn = (err: unknown): void => log().warn({ err }, 'An Idempotency-Key stays claimed')
  const release = (): Promise<unknown> => keys.deleteMany({ where: { id } }).catch(warn)

  // A failure has changed nothing, so the key can be used again.
  const result = await write().catch(async (error: unknown) => {
    if (!isCutOff(error)) await release()
    throw error
  })
  if (!result.ok) return release().then(() => result)

  const answer = toAnswer(result.value)
  await keys.update({ where: { id }, data: { answer: seal(JSON.stringify(answer)) } }).catch(warn)
  return ok(answer)
}
