'use client'

import { useTranslations } from 'next-intl'
import {
  createContext,
  type ReactNode,
  type SubmitEvent,
  use,
  useActionState,
  useEffect,
  useRef,
  useState,
} from 'react'
import type { FormAction, FormState } from '@/lib/terrace/transport/web/form-state'
import { Button, type ButtonProps } from './button'
import { Notice } from './notice'
import { useAction, type Values } from './use-action'

const FormContext = createContext<FormState & { pending: boolean }>({ pending: false })

export function useFormState(): FormState & { pending: boolean } {
  return use(FormContext)
}

export function useField(name: string): { errors: string[]; typed?: string } {
  const { errors = [], typed } = use(FormContext)
  return {
    errors: errors.filter(({ field }) => field === name).map(({ message }) => message),
    typed: typed?.[name],
  }
}

type Props<T> = {
  action: FormAction<T>
  /** Sent along with the fields. */
  values?: Partial<Values>
  resetWhenDone?: boolean
  onDone?: (value: T | undefined) => void
  className?: string
  children: ReactNode
}

/** Shows every error at once, and keeps what was typed. */
export function Form<T>({
  action,
  values = {},
  resetWhenDone,
  onDone,
  className = 'grid gap-4',
  children,
}: Props<T>): ReactNode {
  const t = useTranslations('ui')
  // This one serves a form that is sent before the scripts have loaded.
  const [posted, post] = useActionState<FormState<T>, FormData>(action, {})
  const { state = posted, pending, run } = useAction(action)
  const form = useRef<HTMLFormElement>(null)
  const [edited, setEdited] = useState<string[]>([])

  /** A field's error goes when the field is changed. */
  function noteEdit({ target }: { target: EventTarget }): void {
    const { name } = target as HTMLInputElement
    const [group = ''] = name.split('.')
    if (state.errors?.some(({ field }) => field === name || field === group)) {
      setEdited([...edited, name, group])
    }
  }

  useEffect(() => {
    form.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus()
  }, [state])

  function submit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault()
    if (pending) return
    run(new FormData(event.currentTarget), ({ done }) => {
      setEdited([])
      if (done && resetWhenDone) form.current?.reset()
      if (done) onDone?.(done.value)
    })
  }

  const errors = state.errors?.filter(({ field = '' }) => !edited.includes(field))
  const general = state.errors?.filter(({ field }) => !field || field in values) ?? []
  return (
    <FormContext value={{ errors, typed: posted.typed, pending }}>
      <form
        ref={form}
        action={post}
        onSubmit={submit}
        onChange={noteEdit}
        noValidate
        className={className}
      >
        {general.map(({ message }) => (
          <Notice key={message} tone="danger">
            {message}{' '}
            {state.signInUrl && (
              <a href={state.signInUrl} target="_blank" className="font-medium underline">
                {t('signInBeside')}
              </a>
            )}
          </Notice>
        ))}
        {state === posted && posted.done?.message && (
          <Notice tone="good">{posted.done.message}</Notice>
        )}
        {children}
        {Object.entries(values).map(
          ([name, value]) => value && <input key={name} type="hidden" name={name} value={value} />,
        )}
      </form>
    </FormContext>
  )
}

export function Submit(props: ButtonProps): ReactNode {
  return <Button type="submit" variant="primary" busy={use(FormContext).pending} {...props} />
}
