import type { ReactNode } from 'react'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { CodePanel } from '../../code-panel'
import { verify } from '../actions'

export const generateMetadata = pageTitle('code.title')

export default function VerifySignUpPage(): ReactNode {
  return <CodePanel purpose="signUp" action={verify} restart="/sign-up" />
}
