import type { Metadata } from 'next'
import { getTranslations } from 'next-intl/server'
import type { MessageKey } from '@/lib/terrace/foundation/i18n/messages'
import { findCurrentTenant } from './current-tenant'

/** For a page's `generateMetadata`. */
export function pageTitle(key: MessageKey): () => Promise<Metadata> {
  return async () => ({ title: (await getTranslations())(key) })
}

/** For a tenant's layout: its name, after each page's own title. */
export async function tenantTitle(): Promise<Metadata> {
  const name = (await findCurrentTenant())?.name
  if (!name) return {}
  return { title: { absolute: name, template: `%s · ${name.replaceAll('%s', '%\u2060s')}` } }
}
