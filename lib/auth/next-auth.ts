// next-auth writes and clears the sign-in cookie. What it would keep in a JWT is here one opaque
// token, so that a sign-in can be ended on the server.
import NextAuth from 'next-auth'
import Credentials from 'next-auth/providers/credentials'
import { SECOND } from '@/lib/core/time'
import { env } from '@/lib/env'
import { cookie } from './cookie-options'
import { SIGN_IN_LIFETIME } from './sign-ins'

const { signIn, signOut } = NextAuth(() => ({
  secret: env('AUTH_SECRET'),
  trustHost: true,
  useSecureCookies: cookie('sign-in').options.secure,
  cookies: { sessionToken: cookie('sign-in'), callbackUrl: cookie('callback') },
  session: { strategy: 'jwt', maxAge: SIGN_IN_LIFETIME / SECOND },
  jwt: {
    encode: ({ token }) => token?.sub ?? '',
    decode: ({ token }) => ({ sub: token }),
  },
  // Only this module can reach the provider: next-auth's own routes are not mounted.
  providers: [
    Credentials({ credentials: { token: {} }, authorize: ({ token }) => ({ id: String(token) }) }),
  ],
}))

export async function setSignInCookie(token: string): Promise<void> {
  await signIn('credentials', { token, redirect: false, redirectTo: '/' })
}

export async function clearSignInCookie(): Promise<void> {
  await signOut({ redirect: false, redirectTo: '/' })
}
