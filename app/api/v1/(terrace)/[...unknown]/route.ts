import { problemResponse } from '@/lib/terrace/transport/http/problem-details'

function unknown(): Response {
  return problemResponse([{ code: 'notFound' }])
}

export { unknown as DELETE, unknown as GET, unknown as PATCH, unknown as POST, unknown as PUT }
