import { signUpProgress } from '@/lib/terrace/management/sign-up/finish-sign-up'
import { currentVisitor } from '@/lib/terrace/transport/web/current-visitor'

export async function GET(): Promise<Response> {
  const step = await signUpProgress(await currentVisitor())
  return Response.json({ step }, { headers: { 'Cache-Control': 'no-store' } })
}
