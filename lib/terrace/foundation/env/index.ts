// The only module that reads the environment. The middleware imports it, so it uses nothing of Node.
import * as parse from './parsers'
import { isSetupError, SetupError } from './setup-error'

export const isProduction = (): boolean => process.env.NODE_ENV === 'production'

function required(value: string | undefined): string {
  if (value === undefined) throw new Error('is not set')
  return value
}

export const variables = {
  APP_URL: (value?: string): URL =>
    parse.appUrl(isProduction() ? required(value) : (value ?? `http://localhost:${env('PORT')}`)),
  PORT: (value = '3000'): number => parse.integer(value, 1, 65535),
  DATABASE_URL: (value?: string): string => parse.databaseUrl(required(value)),
  DATABASE_POOL_SIZE: (value = '10'): number => parse.integer(value, 1, 1000),
  DATABASE_TENANT_PASSWORD: (value?: string): string | undefined => value,
  AUTH_SECRET: (value?: string): string => parse.secret(required(value)),
  AUTH_SECRET_PREVIOUS: (value?: string): string | undefined => value,
  TENANT_ADDRESSES: (value = 'subdomain'): string => parse.oneOf(value, ['subdomain', 'path']),
  WORKER: (value = 'on'): string => parse.oneOf(value, ['on', 'off']),
  S3_URL: (value?: string): URL | undefined => (value ? parse.bucketUrl(value) : undefined),
  DNS_SERVERS: (value?: string): string[] | undefined =>
    value ? parse.dnsServers(value) : undefined,
  OUTBOUND_ALLOW: (value?: string): string[] => (value ? parse.ranges(value) : []),
  SMTP_URL: (value?: string): string | undefined =>
    isProduction() || value ? parse.smtpUrl(required(value)) : undefined,
  MAIL_FROM: (value?: string): string =>
    parse.mailbox(isProduction() ? required(value) : (value ?? 'no-reply@example.com')),
  STRIPE_SECRET_KEY: (value?: string): string | undefined => value,
  STRIPE_WEBHOOK_SECRET: (value?: string): string | undefined =>
    hasEnv('STRIPE_SECRET_KEY') ? required(value) : value,
  STRIPE_API_URL: (value?: string): URL | undefined => (value ? parse.webUrl(value) : undefined),
  /** Each like `CLIENT_ID:CLIENT_SECRET`. */
  SIGN_IN_GOOGLE: parse.client,
  SIGN_IN_GITHUB: parse.client,
  SIGN_IN_MICROSOFT: parse.client,
  /** Points all three at a stand-in. */
  SIGN_IN_STAND_IN: (value?: string): URL | undefined => (value ? parse.webUrl(value) : undefined),
  TRUSTED_PROXIES: (value = '0'): number | string[] => parse.proxies(value),
  /** Set by npm. */
  INIT_CWD: (value?: string): string | undefined => value,
  LOG_LEVEL: (value = 'info'): string =>
    parse.oneOf(value, ['debug', 'info', 'warn', 'error', 'silent']),
}

type Name = keyof typeof variables
type Value<N extends Name> = ReturnType<(typeof variables)[N]>

const parsed = new Map<string, { raw: string | undefined; value: unknown }>()

function read<T>(name: string, parser: (value?: string) => T): T {
  const raw = process.env[name] || undefined
  const known = parsed.get(name)
  if (known && known.raw === raw) return known.value as T
  try {
    const value = parser(raw)
    parsed.set(name, { raw, value })
    return value
  } catch (error) {
    if (isSetupError(error)) throw error
    throw new SetupError(`${name} ${(error as Error).message}.`)
  }
}

/** A variable's checked value. It is read when asked for, so a build needs none. */
export function env<N extends Name>(name: N): Value<N> {
  return read(name, variables[name] as (value?: string) => Value<N>)
}

export function hasEnv(name: string): boolean {
  return Boolean(process.env[name])
}

const SERVER_PREFIX = 'DATABASE_SERVER_'
export const MAIN_SERVER = 'main'

/** The variable that holds a database server's owner login. */
export function serverVariable(server: string): string {
  return server === MAIN_SERVER ? 'DATABASE_URL' : SERVER_PREFIX + server.toUpperCase()
}

export function serverUrl(server: string): string {
  return read(serverVariable(server), variables.DATABASE_URL)
}

/** The host and port of the PgBouncer in front of a server, if it has one. */
export function poolerOf(server: string): string | undefined {
  const name =
    server === MAIN_SERVER ? 'DATABASE_POOLER' : `DATABASE_POOLER_${server.toUpperCase()}`
  return read(name, (value) => value && parse.hostAndPort(value))
}

/** Those that the environment names, the main one first. */
export function serverNames(): string[] {
  const further = Object.keys(process.env).filter(
    (name) => name.startsWith(SERVER_PREFIX) && hasEnv(name),
  )
  return [MAIN_SERVER, ...further.map((name) => name.slice(SERVER_PREFIX.length).toLowerCase())]
}

/** Throws one error that names every missing or wrong variable. */
export function checkEnvironment(): void {
  const servers = Object.keys(process.env).filter((name) => name.startsWith(SERVER_PREFIX))
  const checks = [
    ...Object.keys(variables).map((name) => () => env(name as Name)),
    ...serverNames().map((server) => () => poolerOf(server)),
    ...servers.map((name) => () => read(name, variables.DATABASE_URL)),
  ]
  const problems = new Set<string>()
  for (const check of checks) {
    try {
      check()
    } catch (error) {
      problems.add((error as Error).message)
    }
  }
  if (problems.size > 0) {
    throw new SetupError([...problems, 'See docs/configuration.md.'].join('\n'))
  }
}
