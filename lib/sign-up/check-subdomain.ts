import { z } from 'zod'
import { visitorOperation } from '@/lib/operations/visitor-operation'
import { clientOf } from '@/lib/rate-limits/client-address'
import { rateLimit } from '@/lib/rate-limits/rate-limit'
import { checkSlug } from '@/lib/tenants/check-slug'
import { subdomain } from '@/lib/tenants/subdomain'

export const checkSubdomain = visitorOperation({
  input: z.object({ slug: subdomain }),
  async run(visitor, { slug }) {
    const allowed = await rateLimit({ slugChecksPerClient: clientOf(visitor) })
    return allowed.ok ? checkSlug(slug) : allowed
  },
})
