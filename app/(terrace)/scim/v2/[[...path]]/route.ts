import { reportError } from '@/lib/terrace/transport/http/report-error'
import { authenticate } from '@/lib/terrace/transport/rest/authenticate'
import { errorReply } from '@/lib/terrace/transport/scim/messages'
import { orRefuse, Refusal, refusalOf } from '@/lib/terrace/transport/scim/refusal'
import { serve } from '@/lib/terrace/transport/scim/serve'

type Context = { params: Promise<{ path?: string[] }> }

async function handle(request: Request, { params }: Context): Promise<Response> {
  try {
    const { path = [] } = await params
    return await serve(orRefuse(await authenticate(request)), request, path)
  } catch (error) {
    return errorReply(error instanceof Refusal ? error : refusalOf([reportError(error)]))
  }
}

export { handle as DELETE, handle as GET, handle as PATCH, handle as POST, handle as PUT }
