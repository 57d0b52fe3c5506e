// next-auth writes and clears the session cookie. What it would keep in a JWT is here one opaque
// token, so that a session can be ended on the server.
import NextAuth from 'next-auth'
import Credentials from 'next-auth/providers/credentials'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { env } from '@/lib/terrace/foundation/env'
import { cookie } from './cookie-options'
import { SESSION_LIFETIME } from './sessions'

const { signIn, signOut } = NextAuth(() => ({
  secret: env('AUTH_SECRET'),
  trustHost: true,
  useSecureCookies: cookie('sign-in').options.secure,
  cookies: { sessionToken: cookie('sign-in'), callbackUrl: cookie('callback') },
  session: { strategy: 'jwt', maxAge: SESSION_LIFETIME / SECOND },
  jwt: {
    encode: ({ token }) => token?.sub ?? '',
    decode: ({ token }) => ({ sub: token }),
  },
  // Only this module can reach the provider: next-auth's own routes are not mounted.
  providers: [
    Credentials({ credentials: { token: {} }, authorize: ({ token }) => ({ id: String(token) }) }),
  ],
}))

export async function setSessionCookie(token: string): Promise<void> {
  await signIn('credentials', { token, redirect: false, redirectTo: '/' })
}

export async function clearSessionCookie(): Promise<void> {
  await signOut({ redirect: false, redirectTo: '/' })
}
