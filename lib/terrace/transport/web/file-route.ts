import { create as attachment } from 'content-disposition'
import type { Upload } from '@/lib/terrace/kernel/files/upload'
import type { AnyOperation } from '@/lib/terrace/kernel/operations/public-operation'
import { unlessDown } from './current-downtime'
import { runQuery } from './current-visit'
import { download } from './download'

/** A route that sends a stored file. It is always a download, so that no upload runs as a page. */
export function fileRoute(
  query: AnyOperation<Upload>,
): (request: Request, context: { params: Promise<object> }) => Promise<Response> {
  return async (_, { params }) => {
    const file = await unlessDown(async () => runQuery(query, await params))
    if (!file.ok) return download(file)
    return new Response(file.value.bytes as BodyInit, {
      headers: {
        'Content-Type': 'application/octet-stream',
        'Content-Disposition': attachment(file.value.name),
        'Cache-Control': 'no-store',
      },
    })
  }
}
