import { read } from './read'

/** How Auth.js begins the names of a provider's variables: `AUTH_AZURE_AD` for `azure-ad`. */
export const variablePrefix = (id: string): string =>
  `AUTH_${id.toUpperCase().replaceAll('-', '_')}`

export function providerVariables(id: string): {
  clientId?: string
  clientSecret?: string
  issuer?: string
} {
  const [clientId, clientSecret, issuer] = ['ID', 'SECRET', 'ISSUER'].map((suffix) =>
    read(`${variablePrefix(id)}_${suffix}`, (value) => value),
  )
  return { clientId, clientSecret, issuer }
}
