import { Readable } from 'node:stream'
import { create as attachment } from 'content-disposition'
import { getTranslations } from 'next-intl/server'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import { failAll, type Result } from '@/lib/terrace/foundation/results/result'
import { headersOf, statusOf } from '@/lib/terrace/transport/http/problem-details'
import { reportError } from '@/lib/terrace/transport/http/report-error'

export type Download = {
  name: string
  extension: string
  type: string
  content: AsyncIterable<string | Uint8Array>
}

/** A file that streams to the browser, or its refusal as plain text. */
export async function download(result: Result<Download>): Promise<Response> {
  if (!result.ok) {
    const { problems } = result
    const text = describeProblems(problems, await getTranslations())
    return new Response(text, { status: statusOf(problems), headers: headersOf(problems) })
  }
  const { name, extension, type, content } = result.value
  // The first piece is waited for, so that a failure to begin gets a status and a message.
  const pieces = content[Symbol.asyncIterator]()
  let first: IteratorResult<string | Uint8Array>
  try {
    first = await pieces.next()
  } catch (error) {
    return download(failAll([reportError(error)]))
  }
  const bytes = Readable.from({ [Symbol.asyncIterator]: () => pieces }, { objectMode: false })
  if (!first.done) bytes.push(first.value)
  const today = new Date().toISOString().slice(0, 10)
  return new Response(Readable.toWeb(bytes) as ReadableStream, {
    headers: {
      'Content-Type': type,
      'Content-Disposition': attachment(`${name}-${today}.${extension}`),
      'Cache-Control': 'no-store',
    },
  })
}
