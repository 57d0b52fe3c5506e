'use client'

import { useTranslations } from 'next-intl'
import { type ReactNode, useRef, useState } from 'react'
import { Button } from '@/components/ui/button'
import { closeDialog, Dialog } from '@/components/ui/dialog'
import { Form, Submit } from '@/components/ui/form'
import { MenuButton, MenuChoices } from '@/components/ui/menu'
import { toast } from '@/components/ui/toast'
import { toFormData, useAction } from '@/components/ui/use-action'
import { chooseRole } from './actions'

export type RoleChoice = { key: string; name: string }

type Person = { id: string; name: string }

/** Asked before making an owner, who can then remove whoever made them one. */
function OwnerQuestion({ id, name, close }: Person & { close: () => void }): ReactNode {
  const t = useTranslations()
  return (
    <Dialog
      title={t('members.makeOwner.title', { name })}
      text={t('members.makeOwner.text')}
      onClose={close}
    >
      <Form action={chooseRole} values={{ id, role: 'owner' }} onDone={close}>
        <div className="flex flex-wrap justify-end gap-2">
          <Button onClick={closeDialog}>{t('ui.cancel')}</Button>
          <Submit>{t('members.makeOwner.submit')}</Submit>
        </div>
      </Form>
    </Dialog>
  )
}

type Props = Person & { role?: string; choices: RoleChoice[]; children: ReactNode }

/** Not a select, whose arrow keys would give each role on the way to the wanted one. */
export function RoleMenu({ id, name, role, choices, children }: Props): ReactNode {
  const { pending, run } = useAction(chooseRole)
  const [isAsking, setAsking] = useState(false)
  const button = useRef<HTMLButtonElement>(null)

  function choose(chosen: string): void {
    if (chosen === role) return
    button.current?.focus() // The question gives focus back to whatever had it.
    if (chosen === 'owner') return setAsking(true)
    run(toFormData({ id, role: chosen }), ({ errors = [] }) => {
      for (const { message } of errors) toast(message, 'danger')
    })
  }

  return (
    <>
      <MenuButton
        ref={button}
        small
        busy={pending}
        className="drops-down"
        menu={<MenuChoices choices={choices} chosen={role} onChoose={choose} />}
      >
        {children}
      </MenuButton>
      {isAsking && <OwnerQuestion id={id} name={name} close={() => setAsking(false)} />}
    </>
  )
}
