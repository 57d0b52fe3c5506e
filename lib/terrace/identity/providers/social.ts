import { env } from '@/lib/terrace/foundation/env'
import { authjsProvider } from './authjs'
import { configuredProviders, hasCredentials } from './configured'
import { githubProvider } from './github'
import { googleProvider } from './google'
import { microsoftProvider } from './microsoft'
import type { IdentityProvider } from './provider'

export type SocialProvider = {
  id: string
  name: string
  create: (redirectUri: string) => IdentityProvider
}

const builtIn = [
  { id: 'google', name: 'Google', variable: 'SIGN_IN_GOOGLE', create: googleProvider },
  { id: 'github', name: 'GitHub', variable: 'SIGN_IN_GITHUB', create: githubProvider },
  { id: 'microsoft', name: 'Microsoft', variable: 'SIGN_IN_MICROSOFT', create: microsoftProvider },
] as const

/** Those whose variable is set. */
export function builtInProviders(): (SocialProvider & { variable: string })[] {
  return builtIn.flatMap(({ id, name, variable, create }) => {
    const credentials = env(variable)
    const standIn = env('SIGN_IN_STAND_IN')?.href.replace(/\/?$/, `/${id}`)
    if (!credentials) return []
    return { id, name, variable, create: (url: string) => create(credentials, url, standIn) }
  })
}

/** Those that have their credentials, in the order of their buttons. */
export function socialProviders(): SocialProvider[] {
  const added = configuredProviders()
    .filter(({ config }) => hasCredentials(config))
    .map((line) => ({ ...line, create: (url: string) => authjsProvider(line, url) }))
  return [...builtInProviders(), ...added].map(({ id, name, create }) => ({ id, name, create }))
}

export function socialProvider(id: string, redirectUri: string): IdentityProvider | undefined {
  return socialProviders()
    .find((provider) => provider.id === id)
    ?.create(redirectUri)
}

/** One that has left config/sign-in.ts is known only by its id. */
export function socialName(id: string): string {
  return [...configuredProviders(), ...builtIn].find((provider) => provider.id === id)?.name ?? id
}
