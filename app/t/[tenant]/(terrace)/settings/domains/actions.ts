'use server'

import {
  addDomain,
  removeDomain,
  setPrimaryDomain,
  verifyDomain,
} from '@/lib/terrace/management/domains/manage-domains'
import { changeSlug } from '@/lib/terrace/management/tenants/change-slug'
import { tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { formAction } from '@/lib/terrace/transport/web/form-action'

export const add = formAction(addDomain)
export const prove = formAction(verifyDomain, { message: (t) => t('domains.provenNow') })
export const makePrimary = formAction(setPrimaryDomain, { message: (t) => t('ui.saved') })
export const readdress = formAction(changeSlug, {
  redirect: (tenant) => tenantUrl(tenant, '/settings/domains'),
})

// The page may be on the very domain that goes.
export const remove = formAction(removeDomain, {
  redirect: ({ slug, purpose }) =>
    purpose === 'host' ? tenantUrl({ slug }, '/settings/domains') : undefined,
})
