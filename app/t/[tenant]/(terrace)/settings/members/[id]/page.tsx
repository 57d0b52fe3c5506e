import { getTranslations } from 'next-intl/server'
import { forbidden } from 'next/navigation'
import type { ReactNode } from 'react'
import { ActionButton } from '@/components/ui/action-button'
import { Badge } from '@/components/ui/badge'
import { Card } from '@/components/ui/card'
import { Choice } from '@/components/ui/choice'
import { DialogForm } from '@/components/ui/dialog-form'
import { FieldErrors } from '@/components/ui/field'
import { Form, Submit } from '@/components/ui/form'
import { PageHeader } from '@/components/ui/page-header'
import { listGrantableRoles } from '@/lib/terrace/identity/members/grants'
import { getMember } from '@/lib/terrace/identity/members/list-members'
import { can, currentCaller } from '@/lib/terrace/transport/web/current-caller'
import { load } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { getPhrase } from '@/lib/terrace/transport/web/phrases'
import { reactivate, remove, saveRoles, transfer } from '../actions'

export const generateMetadata = pageTitle('members.member')

export default async function MemberPage({
  params,
}: PageProps<'/t/[tenant]/settings/members/[id]'>): Promise<ReactNode> {
  const t = await getTranslations('members')
  const phrase = await getPhrase()
  const { id, name, email, roles, roleNames, isCaller, isActive, canManage } = await load(
    getMember,
    await params,
  )
  if (!canManage) forbidden()

  const offered = await load(listGrantableRoles)
  const dormant = roles
    .map((key, index) => ({ key, name: roleNames[index] ?? key, description: t('dormant') }))
    .filter(({ key }) => !offered.some((role) => role.key === key))

  return (
    <>
      <PageHeader
        title={name}
        description={email}
        badge={!isActive && <Badge tone="caution">{t('inactive')}</Badge>}
        back={{ href: '/settings/members', label: t('title') }}
      >
        {!isActive && (
          <ActionButton action={reactivate} values={{ id }}>
            {t('reactivate')}
          </ActionButton>
        )}
        {isActive &&
          !isCaller &&
          (await can('members.manageOwners')) &&
          (await currentCaller()).memberId && (
            <DialogForm
              action={transfer}
              values={{ id }}
              destructive
              title={t('transfer.title', { name })}
              text={t('transfer.text', { name })}
              submit={t('transfer.submit')}
            >
              {t('transfer.button')}
            </DialogForm>
          )}
        {!isCaller && (
          <DialogForm
            action={remove}
            values={{ id }}
            destructive
            title={t('remove.title', { name })}
            text={t('remove.text', { email })}
            submit={t('remove.submit')}
          >
            {t('remove.button')}
          </DialogForm>
        )}
      </PageHeader>

      <Card title={t('roles.title')} description={t('roles.text')}>
        <Form action={saveRoles} values={{ id }}>
          <div className="grid gap-2 sm:grid-cols-2">
            {[...offered, ...dormant].map((role, index) => (
              <Choice
                key={role.key}
                type="checkbox"
                name={`roles.${index}`}
                value={role.key}
                label={phrase(role.name)}
                defaultChecked={roles.includes(role.key)}
              >
                {phrase(role.description)}
              </Choice>
            ))}
          </div>
          <FieldErrors name="roles" />
          <Submit className="justify-self-start">{t('roles.submit')}</Submit>
        </Form>
      </Card>
    </>
  )
}
