import type { ReactNode } from 'react'
import { CodePanel } from '@/app/(site)/(terrace)/code-panel'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { verifyEmail } from '../actions'

export const generateMetadata = pageTitle('code.title')

export default function VerifyEmailPage(): ReactNode {
  return <CodePanel purpose="newAddress" action={verifyEmail} restart="/account" />
}
