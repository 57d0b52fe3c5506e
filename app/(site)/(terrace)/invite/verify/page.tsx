import type { ReactNode } from 'react'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { CodePanel } from '../../code-panel'
import { verify } from '../actions'

export const generateMetadata = pageTitle('code.title')

export default function VerifyInvitationPage(): ReactNode {
  return <CodePanel purpose="invitation" action={verify} />
}
