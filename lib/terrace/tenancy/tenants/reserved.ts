import { reservedSlugs, rootPaths as productPaths } from '@/config/tenancy/limits'

/** Pages that belong to the root host even where a path, header or cookie would name a tenant. */
export const rootPaths = [
  ...['account', 'auth/social', 'dev', 'hand-off', 'invite', 'operator', 'pricing'],
  ...['reset-password', 'sign-in', 'sign-up', 'workspaces'],
  ...productPaths,
]

export function isReservedSlug(slug: string): boolean {
  return reservedSlugs.has(slug) || rootPaths.some((path) => `${path}/`.startsWith(`${slug}/`))
}
