import type { SignInProvider } from '@/lib/terrace/config'

export const signInProviders: SignInProvider[] = []
