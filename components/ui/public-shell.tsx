import type { ReactNode } from 'react'
import { Avatar } from './avatar'

type Props = { name: string; logo?: string; children: ReactNode }

/** Around every public page: the tenant's logo and name. */
export function PublicShell({ name, logo, children }: Props): ReactNode {
  return (
    <div className="mx-auto max-w-3xl px-4 sm:px-6 print:max-w-none print:px-0">
      <header className="flex items-center gap-2.5 py-5 text-base font-semibold">
        <Avatar name={name} logo={logo} of="workspace" />
        <span className="truncate">{name}</span>
      </header>
      <main className="grid grid-cols-1 gap-6 pt-2 pb-16">{children}</main>
    </div>
  )
}
