import type { Account, Session } from '@/lib/terrace/kernel/access/caller'

export type AccountSession = Session & { account: Account }

/** A browser on the root host, which may or may not be signed in. */
export type Visitor = {
  ip: string
  userAgent: string | null
  session?: AccountSession
  /** One that waits for its second factor. */
  pendingSession?: AccountSession
  /** The browser's own choice. */
  locale?: string
  /** From the cookie of a sign-up or sign-in that waits for its code. */
  attemptToken?: string
}

export type SignedInVisitor = Visitor & { session: AccountSession }
