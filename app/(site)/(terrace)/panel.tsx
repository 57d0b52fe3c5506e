import { clsx } from 'clsx'
import type { ReactNode } from 'react'
import { Avatar } from '@/components/ui/avatar'
import { Card } from '@/components/ui/card'
import { currentTheme } from '@/lib/terrace/transport/web/current-theme'

type Props = {
  title: string
  text?: ReactNode
  /** The name of the workspace that the person is on the way to. */
  workspace?: string
  wide?: boolean
  footer?: ReactNode
  children: ReactNode
}

/** One step of signing up or in. */
export async function Panel({
  title,
  text,
  workspace,
  wide,
  footer,
  children,
}: Props): Promise<ReactNode> {
  const { logo } = (await currentTheme()).branding
  return (
    <div className={clsx('mx-auto grid grid-cols-1 gap-6', wide ? 'max-w-xl' : 'max-w-sm')}>
      <header className="grid grid-cols-1 gap-2 text-center">
        {workspace && (
          <div className="mx-auto mb-2 scale-150">
            <Avatar name={workspace} of="workspace" logo={logo} />
          </div>
        )}
        <h1 className="text-2xl font-semibold tracking-tight text-balance">{title}</h1>
        {text && <p className="text-pretty text-muted">{text}</p>}
      </header>
      <Card>{children}</Card>
      {footer && <div className="grid gap-2 text-center text-muted">{footer}</div>}
    </div>
  )
}
