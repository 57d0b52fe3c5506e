import type { RateLimits } from '@/lib/terrace/config'

/**
 * In place of the defaults in lib/terrace/kernel/rate-limits/limits.ts. For example:
 * `signUpsPerClient: { allow: 10, per: HOUR }`.
 */
export const rateLimits: Partial<RateLimits> = {}
