import type { FormState } from '@/lib/terrace/transport/web/form-state'

export type Upload = { id: string; partBytes: number }

type Sending = {
  signal: AbortSignal
  onSent: (bytes: number) => void
  texts: { unreadable: string; lost: string; refused: (status: number) => string }
}

/** Seconds before each try, which together outlast a deployment. */
const PAUSES = [0, 1, 2, 4, 8, 15, 30, 30, 30]

/** For one part. A connection that has died in silence would otherwise be waited for. */
const PATIENCE = 120_000

function pause(seconds: number, stop: AbortSignal): Promise<unknown> {
  return new Promise((resolve) => {
    setTimeout(resolve, seconds * 1000)
    stop.addEventListener('abort', resolve)
  })
}

/** The server's last answer, if there was one. */
async function put(
  url: string,
  body: ArrayBuffer,
  stop: AbortSignal,
): Promise<Response | undefined> {
  let response: Response | undefined
  for (const seconds of PAUSES) {
    if (seconds > 0) await pause(seconds, stop)
    const signal = AbortSignal.any([stop, AbortSignal.timeout(PATIENCE)])
    const init = { method: 'PUT', body, signal, redirect: 'manual' } as const
    response = await fetch(url, init).catch(() => undefined)
    if (stop.aborted || (response && response.status < 500 && response.status !== 429)) break
  }
  return response
}

/** Sends the file a part at a time. Returns what stopped it, if anything did. */
export async function sendParts(
  file: File,
  { id, partBytes }: Upload,
  { signal, onSent, texts }: Sending,
): Promise<FormState['errors']> {
  for (let start = 0; start < file.size; start += partBytes) {
    onSent(start)
    const part = file.slice(start, start + partBytes)
    const body = await part.arrayBuffer().catch(() => undefined)
    if (!body) return [{ message: texts.unreadable }]

    const response = await put(`/operator/restores/${id}/${start / partBytes}`, body, signal)
    if (!response) return [{ message: texts.lost }]
    if (response.status === 204) continue
    const { errors } = (await response.json().catch(() => ({}))) as FormState
    return errors?.length ? errors : [{ message: texts.refused(response.status) }]
  }
  return undefined
}
