'use client'

import { Check, ChevronsUpDown } from 'lucide-react'
import { useTranslations } from 'next-intl'
import type * as DropdownMenu from 'radix-ui/dropdown-menu'
import { createContext, type ReactNode, use, useState } from 'react'
import type { FormAction } from '@/lib/terrace/transport/web/form-state'
import { ActionButton } from './action-button'
import { Button, type ButtonProps } from './button'
import { toast } from './toast'

// Radix is a seventh of a page's script. Until a menu is first opened, it is only a button.
const loadRadix = (): Promise<typeof DropdownMenu> => import('radix-ui/dropdown-menu')
const Radix = createContext({} as typeof DropdownMenu)

const itemStyle =
  'flex w-full cursor-pointer items-center gap-2 rounded-md px-2 py-1.5 whitespace-normal -outline-offset-2 data-highlighted:bg-subtle [&>svg]:size-4 [&>svg]:shrink-0 [&>svg]:text-muted'

function focusFirstItem(menu: HTMLElement | null): void {
  menu?.querySelector<HTMLElement>('[role^=menuitem]')?.focus({ preventScroll: true })
}

/** A button that opens `menu`. */
export function MenuButton({ menu, ...button }: ButtonProps & { menu: ReactNode }): ReactNode {
  const t = useTranslations('ui')
  const [loaded, setLoaded] = useState<{ radix: typeof DropdownMenu; byKeyboard?: boolean }>()
  const [isLoading, setLoading] = useState(false)

  if (!loaded) {
    const preload = (): void => void loadRadix().catch(() => undefined)
    const open = (byKeyboard: boolean): void => {
      const focused = document.activeElement
      setLoading(true)
      void loadRadix()
        .then(
          // Whoever has gone on meanwhile keeps their focus.
          (radix) => document.activeElement === focused && setLoaded({ radix, byKeyboard }),
          () => toast(t('notSent'), 'danger'),
        )
        .finally(() => setLoading(false))
    }
    return (
      <Button
        aria-haspopup="menu"
        aria-expanded={false}
        onPointerEnter={preload}
        onFocus={preload}
        onClick={({ detail }) => open(detail === 0)}
        onKeyDown={(event) => {
          if (event.key !== 'ArrowDown') return
          event.preventDefault()
          open(true)
        }}
        {...button}
        busy={isLoading || button.busy}
      />
    )
  }

  const { radix, byKeyboard } = loaded
  return (
    <radix.Root defaultOpen modal={false} onOpenChange={() => setLoaded({ radix })}>
      <radix.Trigger asChild>
        <Button {...button} />
      </radix.Trigger>
      <radix.Content
        ref={byKeyboard ? focusFirstItem : undefined}
        align="start"
        sideOffset={4}
        collisionPadding={8}
        className="z-40 max-h-(--radix-dropdown-menu-content-available-height) w-60 overflow-y-auto rounded-xl border bg-surface p-1 shadow-lg outline-none"
      >
        <Radix value={radix}>{menu}</Radix>
      </radix.Content>
    </radix.Root>
  )
}

type Props = { label: string; trigger: ReactNode; children: ReactNode }

/** One as wide as the sidebar. */
export function Menu({ label, trigger, children }: Props): ReactNode {
  return (
    <MenuButton
      menu={children}
      variant="bare"
      className="flex w-full min-w-0 items-center gap-2.5 rounded-lg p-2 text-left hover:bg-subtle"
    >
      <span className="sr-only">{label}</span>
      {trigger}
      <ChevronsUpDown className="ml-auto size-4 shrink-0 text-muted" aria-hidden />
    </MenuButton>
  )
}

export function MenuLink({ href, children }: { href: string; children: ReactNode }): ReactNode {
  const { Item } = use(Radix)
  return (
    <Item asChild className={itemStyle}>
      <a href={href}>{children}</a>
    </Item>
  )
}

export function MenuAction({
  action,
  children,
}: {
  action: FormAction
  children: ReactNode
}): ReactNode {
  const { Item } = use(Radix)
  return (
    <Item asChild onSelect={(event) => event.preventDefault()}>
      <ActionButton action={action} variant="bare" className={itemStyle}>
        {children}
      </ActionButton>
    </Item>
  )
}

type Choices = {
  choices: { key: string; name: string }[]
  chosen?: string
  onChoose: (key: string) => void
}

export function MenuChoices({ choices, chosen, onChoose }: Choices): ReactNode {
  const { RadioGroup, RadioItem } = use(Radix)
  return (
    <RadioGroup value={chosen} onValueChange={onChoose}>
      {choices.map(({ key, name }) => (
        <RadioItem key={key} value={key} className={itemStyle}>
          <span className="flex-1">{name}</span>
          {key === chosen && <Check aria-hidden />}
        </RadioItem>
      ))}
    </RadioGroup>
  )
}

export function MenuSeparator(): ReactNode {
  const { Separator } = use(Radix)
  return <Separator className="-mx-1 my-1 border-t" />
}
