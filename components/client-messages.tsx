import { getMessages } from 'next-intl/server'
import type { NestedKeyOf } from 'next-intl'
import type { ReactNode } from 'react'
import type { Messages } from '@/lib/terrace/foundation/i18n/messages'
import { MoreMessages } from './more-messages'

type Path = NestedKeyOf<Messages>
type Tree = Record<string, object>

type Props = { namespace: Path | Path[]; children: ReactNode }

/** Client components get only the `ui` messages. This gives those inside it more, like `members.roles`. */
export async function ClientMessages({ namespace, children }: Props): Promise<ReactNode> {
  const all = await getMessages()
  const picked: Tree = {}
  for (const path of [namespace].flat()) copy(all, picked, path.split('.'))
  return <MoreMessages messages={picked}>{children}</MoreMessages>
}

function copy(from: Tree, to: Tree, [key = '', ...rest]: string[]): void {
  if (rest.length === 0) to[key] = from[key] ?? {}
  else copy(from[key] as Tree, (to[key] ??= {}) as Tree, rest)
}
