import { AwsClient } from 'aws4fetch'
import { withQuery } from '@/lib/terrace/foundation/core/paths'
import { MINUTE } from '@/lib/terrace/foundation/core/time'
import { Unavailable } from '@/lib/terrace/foundation/core/unavailable'
import { env } from '@/lib/terrace/foundation/env'

export type Bucket = {
  put: (key: string, bytes: Uint8Array) => Promise<void>
  get: (key: string) => Promise<Uint8Array>
  delete: (key: string) => Promise<void>
  list: (prefix: string) => AsyncGenerator<string>
}

/** The S3-compatible bucket in S3_URL, if there is one. */
export function bucket(): Bucket | undefined {
  const url = env('S3_URL')
  if (!url) return undefined
  const base = url.origin + url.pathname.replace(/\/$/, '')
  const client = new AwsClient({
    accessKeyId: decodeURIComponent(url.username),
    secretAccessKey: decodeURIComponent(url.password),
    region: url.searchParams.get('region') ?? 'us-east-1',
    service: 's3',
  })

  async function send(method: string, path: string, body?: Uint8Array): Promise<Buffer> {
    const signed = await client.sign(base + path, { method })
    const options = {
      method,
      headers: signed.headers,
      body: body as BodyInit,
      cache: 'no-store',
    } as const
    const response = await fetch(signed.url, {
      ...options,
      signal: AbortSignal.timeout(MINUTE),
    }).catch((cause: unknown) => {
      throw new Unavailable('The bucket does not answer', { cause })
    })
    const bytes = Buffer.from(await response.arrayBuffer())
    if (response.ok || (method === 'DELETE' && response.status === 404)) return bytes
    const message = `The bucket answered ${response.status} ${elements(bytes, 'Code').join()}`
    throw response.status >= 500 ? new Unavailable(message) : new Error(message)
  }

  return {
    put: async (key, bytes) => void (await send('PUT', `/${key}`, bytes)),
    get: (key) => send('GET', `/${key}`),
    delete: async (key) => void (await send('DELETE', `/${key}`)),
    async *list(prefix) {
      for (let after: string | undefined; ;) {
        const page = await send(
          'GET',
          withQuery('/', { 'list-type': '2', prefix, 'start-after': after }),
        )
        const keys = elements(page, 'Key')
        yield* keys
        if (elements(page, 'IsTruncated')[0] !== 'true') return
        after = keys.at(-1)
      }
    },
  }
}

/** Our keys are UUIDs, which XML does not escape. */
function elements(xml: Buffer, name: string): string[] {
  return [...xml.toString().matchAll(RegExp(`<${name}>([^<]*)</${name}>`, 'g'))].map(
    ([, text = '']) => text,
  )
}
