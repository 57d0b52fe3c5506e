import { checkEnvironment } from '@/lib/terrace/foundation/env'
import { checkSignInProviders } from '@/lib/terrace/identity/providers/check-configured'

/** Throws for a variable or a setting that would otherwise fail a request later. */
export async function checkSettings(): Promise<void> {
  checkEnvironment()
  checkSignInProviders()
  await import('@/config/tenancy/strategies') // A template that is wrong throws.
  await import('@/lib/terrace/transport/http/content-policy') // And so does a source.
}
