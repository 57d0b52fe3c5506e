import type { z } from 'zod'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import type { AnyOperation } from '@/lib/terrace/kernel/operations/public-operation'
import { MAX_JSON, parseJson, readBytes } from '@/lib/terrace/transport/http/read-body'

export const hasBody = (method: string): boolean => ['POST', 'PUT', 'PATCH'].includes(method)

export const isRead = (method: string): boolean => ['GET', 'HEAD'].includes(method)

const fieldsOf = ({ input }: AnyOperation<unknown>): string[] =>
  Object.keys((input as Partial<z.ZodObject>).shape ?? {})

export const takesVersion = (operation: AnyOperation<unknown>): boolean =>
  fieldsOf(operation).includes('ifMatch')

/** An operation's input from the query, the body and `If-Match`, and the body as it was sent. */
export async function readInput(
  request: Request,
  operation: AnyOperation<unknown>,
  upload?: number,
): Promise<Result<{ input: object; bytes: Uint8Array }>> {
  const query = Object.fromEntries(new URL(request.url).searchParams)
  if (isRead(request.method)) return ok({ input: query, bytes: new Uint8Array() })

  const bytes = await readBytes(request, upload ?? MAX_JSON)
  if (!bytes.ok) return bytes
  const isJson = !upload && hasBody(request.method)
  const fields = isJson
    ? parseJson(bytes.value)
    : ok({ ...query, ...(upload && { file: bytes.value }) })
  if (!fields.ok) return fields

  // A misspelt `dryRun` must not make a real run, nor an unheeded `If-Match` a blind write.
  const unknown = Object.keys(query).filter((name) => isJson || !fieldsOf(operation).includes(name))
  if (unknown.length > 0)
    return fail('input.unknownFields', { names: unknown.join(', ').slice(0, 200) })
  const ifMatch = request.headers.get('If-Match') ?? '*'
  if (ifMatch !== '*' && !takesVersion(operation)) return fail('request.noVersions')

  return ok({ input: { ...fields.value, ...(ifMatch !== '*' && { ifMatch }) }, bytes: bytes.value })
}
