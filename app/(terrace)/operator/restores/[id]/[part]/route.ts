import { unstable_rethrow } from 'next/navigation'
import { failAll, type Result } from '@/lib/terrace/foundation/results/result'
import { requireAccess } from '@/lib/terrace/kernel/audit/refusals'
import { PART_BYTES } from '@/lib/terrace/management/restores/restore'
import { uploadPart } from '@/lib/terrace/management/restores/upload-archive'
import { statusOf } from '@/lib/terrace/transport/http/problem-details'
import { readBytes } from '@/lib/terrace/transport/http/read-body'
import { reportError } from '@/lib/terrace/transport/http/report-error'
import { translateProblems } from '@/lib/terrace/transport/web/form-action'
import { sendingOperator } from '@/lib/terrace/transport/web/form-sender'

type Context = RouteContext<'/operator/restores/[id]/[part]'>

/** Not a server action, which would parse the body before it knows who sent it. */
async function receive(request: Request, { params }: Context): Promise<Result> {
  const operator = await sendingOperator()
  if (!operator.ok) return operator
  const allowed = await requireAccess(operator.value, uploadPart.operatorPermission)
  const content = allowed.ok ? await readBytes(request, PART_BYTES) : allowed
  if (!content.ok) return content
  const { id, part } = await params
  return uploadPart(operator.value, { id, number: part, content: content.value })
}

export async function PUT(request: Request, context: Context): Promise<Response> {
  const result = await receive(request, context).catch((error: unknown) => {
    unstable_rethrow(error)
    return failAll([reportError(error)])
  })
  if (result.ok) return new Response(null, { status: 204 })
  const errors = await translateProblems(result.problems)
  return Response.json({ errors }, { status: statusOf(result.problems) })
}
