import { clsx } from 'clsx'
import { LoaderCircle } from 'lucide-react'
import type { ComponentProps, ReactNode } from 'react'

const variants = {
  primary: 'bg-brand text-white shadow-xs hover:brightness-110',
  secondary: 'border border-edge bg-surface shadow-xs hover:bg-subtle',
  quiet: 'text-muted hover:bg-subtle hover:text-ink',
  /** Brings no style of its own. */
  bare: '',
  danger: 'bg-red-700 text-white shadow-xs hover:bg-red-600',
}

export type Look = { variant?: keyof typeof variants; small?: boolean; className?: string }

export function buttonStyle({ variant = 'secondary', small, className }: Look): string {
  if (variant === 'bare') return clsx(className)
  return clsx(
    'inline-flex shrink-0 items-center justify-center gap-1.5 rounded-lg py-1 font-medium transition disabled:opacity-60 aria-busy:opacity-75 [&_svg]:size-4 [&_svg]:shrink-0',
    small ? 'min-h-8 px-2.5 text-[13px]' : 'min-h-9 px-3.5',
    variants[variant],
    className,
  )
}

export function Spinner(): ReactNode {
  return <LoaderCircle className="size-4 animate-spin" aria-hidden />
}

export type ButtonProps = ComponentProps<'button'> & Look & { busy?: boolean }

export function Button({
  variant,
  small,
  className,
  busy,
  children,
  ...props
}: ButtonProps): ReactNode {
  return (
    <button
      type="button"
      aria-busy={busy || undefined}
      className={buttonStyle({ variant, small, className })}
      {...props}
    >
      {busy && <Spinner />}
      {children}
    </button>
  )
}
