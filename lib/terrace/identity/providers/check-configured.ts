import { signInProviders } from '@/config/sign-in'
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { providerVariables, variablePrefix } from '@/lib/terrace/foundation/env/provider-variables'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import {
  type ConfiguredProvider,
  endpointOf,
  hasCredentials,
  readLine,
  settingOf,
} from './configured'
import { builtInProviders } from './social'
import { isWebUrl } from './web-url'

/** Sessions and the audit log name these where they would name a provider. */
const OWN_METHODS = ['password', 'code', 'link', 'passkey', 'sso', 'key', 'account', 'secondFactor']

function lineFault({ id, config }: ConfiguredProvider): string | undefined {
  const type: string = config.type
  if (type !== 'oauth' && type !== 'oidc')
    return `has the type "${type}". Only "oauth" and "oidc" providers can be added`
  if (typeof id !== 'string' || !/^[a-z\d][\w-]{0,63}$/i.test(id))
    return 'needs an id of up to 64 letters, digits, hyphens and underscores'
  if (OWN_METHODS.includes(id)) return 'has the id of a built-in way to sign in. Give it another'
  if (settingOf(config, 'redirectProxyUrl')) return 'sets redirectProxyUrl, which is not supported'
  return undefined
}

function variablesFault({ id, config }: ConfiguredProvider): string | undefined {
  const prefix = variablePrefix(id)
  if (!hasCredentials(config)) {
    const { clientId, clientSecret } = providerVariables(id)
    return (clientId ?? clientSecret) && `needs ${prefix}_${clientId ? 'SECRET' : 'ID'} as well`
  }
  const issuer = settingOf(config, 'issuer')
  for (const name of ['authorization', 'token', 'userinfo'] as const) {
    const url = endpointOf(config, name) ?? issuer
    // Some providers build their URLs from the issuer, whether or not there is one.
    if (!issuer && (!url || !URL.canParse(url)))
      return `has no ${name} URL. Set ${prefix}_ISSUER, or give it one`
    if (!isWebUrl(url))
      return `has "${url}" for its issuer or ${name} URL, which is not an HTTPS URL`
  }
  if (config.type === 'oauth' && !settingOf(config, 'userinfo')) return 'has no userinfo URL'
  // Auth.js would skip discovery, and might send the secret to a placeholder on its own site.
  if (endpointOf(config, 'userinfo') && !endpointOf(config, 'token'))
    return 'has a userinfo URL, and so needs a token URL'
  return undefined
}

/** Throws one error that names every wrong line of config/sign-in.ts. */
export function checkSignInProviders(): void {
  // By their variables, which `a-b` and `a_b` would share.
  const taken = new Map(
    builtInProviders().map(({ id, variable }) => [variablePrefix(id), variable]),
  )

  function duplicateFault({ id }: ConfiguredProvider, place: string): string | undefined {
    const other = taken.get(variablePrefix(id))
    if (!other) taken.set(variablePrefix(id), place)
    return other && `has the same id as ${other}. Remove one, or give it another id`
  }

  const faults = signInProviders.flatMap((line, index) => {
    const place = `provider ${index + 1}`
    try {
      const provider = readLine(line)
      const fault =
        lineFault(provider) ?? duplicateFault(provider, place) ?? variablesFault(provider)
      return fault ? [`${place} (${provider.id ?? provider.name}) ${fault}`] : []
    } catch (error) {
      return [`${place} is not an Auth.js provider, or lacks an option: ${messageOf(error)}`]
    }
  })
  if (faults.length === 0) return
  const lines = faults.map((fault) => `In config/sign-in.ts, ${fault}.`)
  throw new SetupError([...lines, 'See docs/sign-in.md.'].join('\n'))
}
