'use client'

import { ChevronsUpDown } from 'lucide-react'
import { DropdownMenu } from 'radix-ui'
import type { ReactNode } from 'react'
import type { FormAction } from '@/lib/terrace/transport/web/form-state'
import { ActionButton } from './action-button'

const itemStyle =
  'flex w-full items-center gap-2 rounded-md px-2 py-1.5 -outline-offset-2 data-highlighted:bg-subtle [&>svg]:size-4 [&>svg]:shrink-0 [&>svg]:text-muted'

type Props = { label: string; trigger: ReactNode; children: ReactNode }

export function Menu({ label, trigger, children }: Props): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger className="flex w-full min-w-0 items-center gap-2.5 rounded-lg p-2 text-left hover:bg-subtle">
        <span className="sr-only">{label}</span>
        {trigger}
        <ChevronsUpDown className="ml-auto size-4 shrink-0 text-muted" aria-hidden />
      </DropdownMenu.Trigger>
      <DropdownMenu.Content
        align="start"
        sideOffset={4}
        collisionPadding={8}
        className="z-40 w-60 rounded-xl border bg-surface p-1 shadow-lg outline-none"
      >
        {children}
      </DropdownMenu.Content>
    </DropdownMenu.Root>
  )
}

export function MenuLink({ href, children }: { href: string; children: ReactNode }): ReactNode {
  return (
    <DropdownMenu.Item asChild className={itemStyle}>
      <a href={href}>{children}</a>
    </DropdownMenu.Item>
  )
}

export function MenuAction({
  action,
  children,
}: {
  action: FormAction
  children: ReactNode
}): ReactNode {
  return (
    <DropdownMenu.Item asChild onSelect={(event) => event.preventDefault()}>
      <ActionButton action={action} variant="bare" className={itemStyle}>
        {children}
      </ActionButton>
    </DropdownMenu.Item>
  )
}

export function MenuSeparator(): ReactNode {
  return <DropdownMenu.Separator className="-mx-1 my-1 border-t" />
}
