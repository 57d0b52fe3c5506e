'use client'

// These take plain data, so that their icons and closed menus are not sent with every page.

import {
  Check,
  LayoutGrid,
  LogOut,
  type LucideIcon,
  Plus,
  Smartphone,
  UserRound,
} from 'lucide-react'
import type { ComponentProps, ReactNode } from 'react'
import { Avatar } from '@/components/ui/avatar'
import { Menu, MenuAction, MenuLink, MenuSeparator } from '@/components/ui/menu'
import type { FormAction } from '@/lib/terrace/transport/web/form-state'

type Target = { href: string; label: string }

function IconLink({ icon: Icon, href, label }: Target & { icon: LucideIcon }): ReactNode {
  return (
    <MenuLink href={href}>
      <Icon aria-hidden />
      {label}
    </MenuLink>
  )
}

function Face({
  detail,
  ...avatar
}: ComponentProps<typeof Avatar> & { detail?: string }): ReactNode {
  return (
    <>
      <Avatar {...avatar} />
      <span className="min-w-0 leading-tight *:block *:truncate">
        <span className={avatar.of === 'person' ? 'font-medium' : 'font-semibold'}>
          {avatar.name}
        </span>
        <span className="text-xs text-muted">{detail}</span>
      </span>
    </>
  )
}

type PersonProps = {
  label: string
  name: string
  email?: string
  account?: Target
  apps?: Target
  signOut: { action: FormAction; label: string }
}

export function PersonMenu({ label, name, email, account, apps, signOut }: PersonProps): ReactNode {
  return (
    <Menu label={label} trigger={<Face of="person" name={name} detail={email} />}>
      {account && <IconLink icon={UserRound} {...account} />}
      {apps && <IconLink icon={Smartphone} {...apps} />}
      <MenuAction action={signOut.action}>
        <LogOut aria-hidden />
        {signOut.label}
      </MenuAction>
    </Menu>
  )
}

type Workspace = { href: string; name: string; logo?: string }

type SwitcherProps = {
  label: string
  current: Workspace
  plan: string
  others: Workspace[]
  all: Target
  create: Target
}

export function WorkspaceSwitcher({
  label,
  current,
  plan,
  others,
  all,
  create,
}: SwitcherProps): ReactNode {
  return (
    <Menu
      label={label}
      trigger={<Face of="workspace" name={current.name} logo={current.logo} detail={plan} />}
    >
      {[current, ...others].map(({ href, name, logo }, index) => (
        <MenuLink key={index} href={href}>
          <Avatar name={name} logo={logo} of="workspace" />
          <span className="flex-1 truncate">{name}</span>
          {index === 0 && <Check aria-hidden />}
        </MenuLink>
      ))}
      <MenuSeparator />
      <IconLink icon={LayoutGrid} {...all} />
      <IconLink icon={Plus} {...create} />
    </Menu>
  )
}
