import { forbidden, notFound } from 'next/navigation'
import type { ReactNode } from 'react'
import { listRoles } from '@/lib/terrace/identity/roles/list-roles'
import { load } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { RoleForm } from '../role-form'

export const generateMetadata = pageTitle('roles.role')

export default async function RolePage({
  params,
}: PageProps<'/t/[tenant]/settings/roles/[id]'>): Promise<ReactNode> {
  const { id } = await params
  const role = (await load(listRoles)).data.find((role) => role.id === id) ?? notFound()
  return role.canManage ? <RoleForm role={role} /> : forbidden()
}
