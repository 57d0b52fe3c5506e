import { env } from '@/lib/env'
import { apiKey } from '@/lib/tenancy/strategies/by-credential'
import { customDomain, subdomain } from '@/lib/tenancy/strategies/by-host'
import { basePath } from '@/lib/tenancy/strategies/by-request'
import type { AfterStrategy, Strategy } from '@/lib/tenancy/strategy'

/**
 * How a request names its tenant, tried in this order. They run in the edge middleware, which has
 * no database. docs/tenancy.md lists the others.
 */
export const strategies: Strategy[] = [
  env('TENANT_ADDRESSES') === 'path' ? basePath() : subdomain(),
  customDomain(),
  apiKey(),
]

/** Runs after each strategy. What it returns takes the place of the strategy's answer. */
export const afterStrategy: AfterStrategy = (candidate) => candidate
