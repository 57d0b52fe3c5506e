import type { ReactNode } from 'react'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { RoleForm } from '../role-form'

export const generateMetadata = pageTitle('roles.new')

export default function NewRolePage(): ReactNode {
  return <RoleForm />
}
