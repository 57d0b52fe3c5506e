import type { Upload } from '@/lib/terrace/kernel/files/upload'
import type { Operation } from '@/lib/terrace/kernel/operations/operation'
import { currentCaller } from './current-caller'
import { unlessDown } from './current-downtime'
import { download } from './download'

/** A route that sends a stored file. It is always a download, so that no upload runs as a page. */
export function fileRoute(
  query: Operation<Upload>,
): (request: Request, context: { params: Promise<object> }) => Promise<Response> {
  return async (_, { params }) => {
    const file = await unlessDown(async () => query(await currentCaller(), await params))
    if (!file.ok) return download(file)
    const name = encodeURIComponent(file.value.name).replace(
      /['()*]/g,
      (sign) => `%${sign.charCodeAt(0).toString(16)}`,
    )
    return new Response(file.value.bytes as BodyInit, {
      headers: {
        'Content-Type': 'application/octet-stream',
        'Content-Disposition': `attachment; filename*=UTF-8''${name}`,
        'Cache-Control': 'no-store',
      },
    })
  }
}
