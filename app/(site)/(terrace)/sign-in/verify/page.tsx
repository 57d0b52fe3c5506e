import type { ReactNode } from 'react'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { CodePanel } from '../../code-panel'
import { verify } from '../actions'

export const generateMetadata = pageTitle('code.title')

export default function VerifySignInPage(): ReactNode {
  return <CodePanel purpose="signIn" action={verify} restart="/sign-in/code" />
}
