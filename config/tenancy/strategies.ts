import {
  type AfterStrategy,
  apiKey,
  basePath,
  customDomain,
  env,
  type Strategy,
  subdomain,
} from '@/lib/terrace/strategies'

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
