import type { ReactNode } from 'react'

/** Goes on every page, for analytics or a chat widget. Give each script the `nonce`. */
export function Scripts(_props: { nonce: string }): ReactNode {
  return null
}
