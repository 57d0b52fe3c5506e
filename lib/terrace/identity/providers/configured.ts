// Reads config/sign-in.ts. Variables are read when asked for, so a build needs none.
import type { OAuthConfig, OIDCConfig, Provider } from '@auth/core/providers'
import type { Profile } from '@auth/core/types'
import { signInProviders } from '@/config/sign-in'
import { providerVariables } from '@/lib/terrace/foundation/env/provider-variables'

/** Whether the provider has made sure that the email address is the person's own. */
export type TrustEmail = boolean | ((profile: Profile) => boolean | Promise<boolean>)

/** A line of config/sign-in.ts. */
export type SignInProvider = Provider | { provider: Provider; trustEmail: TrustEmail }

export type AuthjsConfig = OAuthConfig<Profile>

export type ConfiguredProvider = {
  id: string
  name: string
  config: AuthjsConfig
  trustEmail: TrustEmail
}

/** What was passed to a provider's function overrides its defaults. Auth.js merges them later. */
export function settingOf<Key extends keyof Omit<OIDCConfig<Profile>, 'type' | 'options'>>(
  config: AuthjsConfig,
  key: Key,
): OIDCConfig<Profile>[Key] {
  const [defaults, options] = [config, config.options] as [
    OIDCConfig<Profile>,
    OIDCConfig<Profile> | undefined,
  ]
  return options?.[key] ?? defaults[key]
}

export function readLine(line: SignInProvider): ConfiguredProvider {
  const given = 'provider' in line ? line.provider : line
  const create = (variables: object): AuthjsConfig =>
    (typeof given === 'function' ? given(variables) : given) as AuthjsConfig

  const id = settingOf(create({}), 'id')
  const variables = providerVariables(String(id))
  const created = create({ ...variables })
  const config = {
    ...created,
    clientId: created.clientId ?? variables.clientId,
    clientSecret: created.clientSecret ?? variables.clientSecret,
    issuer: created.issuer ?? variables.issuer,
  }
  // Auth.js's own flag makes the same promise.
  const trustEmail =
    'trustEmail' in line ? line.trustEmail : settingOf(config, 'allowDangerousEmailAccountLinking')
  return { id, name: settingOf(config, 'name') || id, config, trustEmail: trustEmail ?? false }
}

export const configuredProviders = (): ConfiguredProvider[] => signInProviders.map(readLine)

export function hasCredentials(config: AuthjsConfig): boolean {
  const method = settingOf(config, 'client')?.token_endpoint_auth_method
  const needsSecret = method !== 'none' && method !== 'private_key_jwt'
  return Boolean(
    settingOf(config, 'clientId') && (!needsSecret || settingOf(config, 'clientSecret')),
  )
}

/** Undefined where discovery is to find it. */
export function endpointOf(
  config: AuthjsConfig,
  name: 'authorization' | 'token' | 'userinfo',
): string | undefined {
  type Endpoint = string | { url?: string | URL } | undefined
  const [own, usual] = [config.options?.[name], config[name]] as Endpoint[]
  if (typeof own === 'string') return own
  return (own?.url ?? (typeof usual === 'object' ? usual.url : own ? undefined : usual))?.toString()
}
