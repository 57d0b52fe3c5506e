import { readRouting } from '@/lib/terrace/transport/http/routing'
import { openApiDocument } from '@/lib/terrace/transport/rest/openapi'
import { endpoints } from '../endpoints'

export function GET({ headers }: Request): Response {
  return Response.json(openApiDocument(endpoints, readRouting(headers).base))
}
