import { env } from '@/lib/terrace/foundation/env'
import { githubProvider } from './github'
import { googleProvider } from './google'
import { microsoftProvider } from './microsoft'
import type { IdentityProvider } from './provider'

export const socialKeys = ['google', 'github', 'microsoft'] as const

export type SocialKey = (typeof socialKeys)[number]

export const socialNames: Record<SocialKey, string> = {
  google: 'Google',
  github: 'GitHub',
  microsoft: 'Microsoft',
}

const providers = {
  google: { variable: 'SIGN_IN_GOOGLE', create: googleProvider },
  github: { variable: 'SIGN_IN_GITHUB', create: githubProvider },
  microsoft: { variable: 'SIGN_IN_MICROSOFT', create: microsoftProvider },
} as const

export function enabledSocialKeys(): SocialKey[] {
  return socialKeys.filter((key) => env(providers[key].variable))
}

/** Undefined until the provider's keys are set. */
export function socialProvider(key: SocialKey, redirectUri: string): IdentityProvider | undefined {
  if (!socialKeys.includes(key)) return undefined
  const { variable, create } = providers[key]
  const credentials = env(variable)
  const standIn = env('SIGN_IN_STAND_IN')?.href.replace(/\/?$/, `/${key}`)
  return credentials && create(credentials, redirectUri, standIn)
}
