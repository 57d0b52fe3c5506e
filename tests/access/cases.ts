// Who may do what, written out by hand so that it does not depend on config/roles.
// Each input is built from a new set of things, and must succeed for those who are allowed.

import { randomUUID } from 'node:crypto'
import { createRole } from '@/lib/access/custom-roles'
import { createKey } from '@/lib/api-keys/manage-keys'
import { control, withControl } from '@/lib/db/control'
import { addDomain } from '@/lib/domains/manage-domains'
import { inviteMember } from '@/lib/invitations/invite-members'
// sample:start
import { attachFile } from '@/lib/invoicing/attachments'
import { createCustomer } from '@/lib/invoicing/customers'
import { createInvoice } from '@/lib/invoicing/draft-invoices'
import { sendInvoice } from '@/lib/invoicing/send-invoice'
// sample:end
import { getMember } from '@/lib/members/list-members'
import { createSubTenant } from '@/lib/tenants/sub-tenants'
import { createWebhook, testWebhook } from '@/lib/webhooks/manage-webhooks'
import { unique } from '../support/database'
import { makeMember, newEmail, valueOf } from '../support/factories'

const owners = ['owner']
const admins = [...owners, 'admin']
const writers = [...admins, 'member']
export const everyone = [...writers, 'viewer', 'auditor']

const none = () => ({})
const the = (thing) => async (make) => ({ id: await make[thing]() })
const webhook = () => ({ url: 'https://hooks.example.com', events: ['plan.changed'] })
const role = () => ({ name: unique('role'), permissions: ['members.read'] })

// sample:start
const draft = async (make) => ({
  customerId: await make.customer(),
  dueOn: '2030-01-31',
  lines: [{ description: 'Work', quantity: '1', unitPrice: '10' }],
})
const upload = async (make) => ({
  id: await make.draft(),
  file: Buffer.from('Terms'),
  fileName: 'terms.txt',
})
// sample:end

/** `refusal` is the answer for those who are allowed, where the things cannot make it succeed. */
export const cases = {
  getTenant: { allowed: everyone, input: none },
  renameTenant: { allowed: admins, input: () => ({ name: 'Renamed' }) },
  exportWorkspace: { allowed: owners, input: none },
  getFirstSteps: { allowed: owners, input: none },
  hideFirstSteps: { allowed: owners, input: none },
  deleteWorkspace: {
    allowed: owners,
    input: () => ({ slug: 'other' }),
    refusal: 'tenant.notItsSlug',
  },
  listSubTenants: { allowed: everyone, input: none },
  getRollUp: { allowed: everyone, input: none },
  createSubTenant: { allowed: admins, input: () => ({ name: 'Shop', slug: unique('shop') }) },
  moveSubTenant: {
    allowed: admins,
    input: async (make) => ({ id: await make.subTenant(), parentId: make.home }),
  },
  recoverSubTenant: { allowed: owners, input: the('subTenant') },
  endSupport: { allowed: everyone, input: none, refusal: 'notFound' },
  changeSlug: { allowed: admins, input: () => ({ slug: 'www' }), refusal: 'slug.reserved' },
  setOptions: { allowed: admins, input: () => ({ accent: '#123456' }) },
  setLogo: { allowed: admins, input: () => ({ file: Buffer.from('GIF89a') }) },
  removeLogo: { allowed: admins, input: none },
  listDomains: { allowed: admins, input: none },
  addDomain: { allowed: admins, input: () => ({ name: `${unique('shop')}.example.com` }) },
  proveDomain: { allowed: admins, input: the('domain'), refusal: 'domain.noRecord' },
  setPrimaryDomain: { allowed: admins, input: the('domain'), refusal: 'domain.notProven' },
  removeDomain: { allowed: admins, input: the('domain') },
  listWebhooks: { allowed: admins, input: none },
  createWebhook: { allowed: admins, input: webhook },
  getWebhook: { allowed: admins, input: the('webhook') },
  updateWebhook: {
    allowed: admins,
    input: async (make) => ({ ...webhook(), id: await make.webhook() }),
  },
  replaceWebhookSecret: { allowed: admins, input: the('webhook') },
  testWebhook: { allowed: admins, input: the('webhook') },
  deleteWebhook: { allowed: admins, input: the('webhook') },
  replayDelivery: { allowed: admins, input: the('delivery') },
  createAppTokens: { allowed: everyone, input: none },
  listApps: { allowed: everyone, input: none },
  disconnectApp: { allowed: everyone, input: () => ({ id: randomUUID() }), refusal: 'notFound' },
  getSignInSettings: { allowed: admins, input: none },
  connectOidc: {
    allowed: admins,
    input: () => ({ issuer: 'https://id.example.com', clientId: 'a', clientSecret: 'b' }),
  },
  connectSaml: {
    allowed: admins,
    input: () => ({ metadata: '<a/>' }),
    refusal: 'provider.badMetadata',
  },
  disconnectSso: { allowed: admins, input: none },
  testSso: {
    allowed: admins,
    input: async (make) => make.noConnection(),
    refusal: 'sso.notConnected',
  },
  setSignInRules: { allowed: admins, input: none },
  listGroups: { allowed: admins, input: none },
  mapGroup: {
    allowed: admins,
    input: async (make) => ({ id: await make.group(), role: 'viewer' }),
  },
  compareStaffList: { allowed: admins, input: () => ({ file: Buffer.from(newEmail()) }) },
  readAuditLog: { allowed: [...admins, 'auditor'], input: none },

  getUsage: { allowed: admins, input: none },
  getBilling: { allowed: admins, input: none },
  changePlan: { allowed: admins, input: () => ({ plan: 'enterprise' }) },
  openBillingPortal: { allowed: admins, input: none, refusal: 'billing.none' },
  resumeSubscription: { allowed: admins, input: none, refusal: 'billing.none' },
  refreshBilling: { allowed: admins, input: none, refusal: 'billing.none' },

  listRoles: { allowed: everyone, input: none },
  listGrantableRoles: { allowed: everyone, input: none },
  createRole: { allowed: admins, input: role },
  updateRole: { allowed: admins, input: async (make) => ({ ...role(), id: await make.role() }) },
  deleteRole: { allowed: admins, input: the('role') },

  listMembers: { allowed: everyone, input: none },
  getMember: { allowed: everyone, input: the('member') },
  getSeats: { allowed: admins, input: none },
  changeRoles: {
    allowed: admins,
    input: async (make) => ({ id: await make.member(), roles: ['member'] }),
  },
  removeMember: { allowed: admins, input: the('member') },
  reactivateMember: { allowed: admins, input: the('member') },
  transferOwnership: { allowed: owners, input: the('member') },
  leaveWorkspace: { allowed: everyone, input: none },

  listInvitations: { allowed: admins, input: none },
  inviteMember: { allowed: admins, input: () => ({ email: newEmail(), role: 'viewer' }) },
  inviteMembers: { allowed: admins, input: () => ({ emails: newEmail(), role: 'viewer' }) },
  importInvitations: { allowed: admins, input: () => ({ file: Buffer.from(newEmail()) }) },
  resendInvitation: { allowed: admins, input: the('invitation') },
  revokeInvitation: { allowed: admins, input: the('invitation') },
  copyInvitationLink: { allowed: admins, input: the('invitation') },

  listKeys: { allowed: admins, input: none },
  createKey: { allowed: admins, input: () => ({ name: 'Key', role: 'viewer' }) },
  revokeKey: { allowed: admins, input: the('key') },

  // sample:start
  listCustomers: { allowed: everyone, input: none },
  getCustomer: { allowed: everyone, input: the('customer') },
  createCustomer: { allowed: writers, input: () => ({ name: 'New' }) },
  updateCustomer: {
    allowed: writers,
    input: async (make) => ({ id: await make.customer(), name: 'Changed' }),
  },
  deleteCustomer: { allowed: writers, input: the('customer') },
  getRevenue: { allowed: everyone, input: none },
  listInvoices: { allowed: everyone, input: none },
  getInvoice: { allowed: everyone, input: the('draft') },
  createInvoice: { allowed: writers, input: draft },
  updateInvoice: {
    allowed: writers,
    input: async (make) => ({ id: await make.draft(), note: 'Changed' }),
  },
  deleteInvoice: { allowed: writers, input: the('draft') },
  sendInvoice: { allowed: writers, input: the('draft') },
  attachFile: { allowed: writers, input: upload },
  getAttachment: { allowed: everyone, input: the('attachment') },
  removeAttachment: { allowed: writers, input: the('attachment') },
  markInvoicePaid: { allowed: writers, input: the('sentInvoice') },
  // sample:end
}

/** What the support role may do in the console. The rest is for those who manage. */
export const forSupport = [
  'getOverview',
  'searchTenants',
  'inspectTenant',
  'reportOnTenants',
  'searchAccounts',
  'listSharedRoles',
  'listShards',
  'getMigrations',
  'listFailedJobs',
  'beginSupport',
]

/** Makes things in the owner's tenant. `made` collects their ids. */
export function maker(owner) {
  const made = []
  const run = async (operation, input) => {
    const { id } = valueOf(await operation(owner, input))
    made.push(id)
    return id
  }
  const make = {
    made,
    home: owner.tenant.id,
    noConnection: async () => void (await withControl((db) => db.ssoConnection.deleteMany())),
    async group() {
      const { id } = await control().group.create({
        data: { tenantId: owner.tenant.id, name: unique('group') },
      })
      made.push(id)
      return id
    },
    async domain() {
      await control().domain.deleteMany()
      return run(addDomain, { name: 'shop.example.com' })
    },
    async webhook() {
      await control().webhook.deleteMany()
      return run(createWebhook, webhook())
    },
    async delivery() {
      valueOf(await testWebhook(owner, { id: await make.webhook() }))
      return (await control().webhookDelivery.findFirstOrThrow()).id
    },
    subTenant: () => run(createSubTenant, { name: 'Shop', slug: unique('shop') }),
    role: () => run(createRole, role()),
    key: () => run(createKey, { name: 'Key', role: 'viewer' }),
    invitation: () => run(inviteMember, { email: newEmail(), role: 'viewer' }),
    member: async () => run(getMember, { id: (await makeMember(owner.tenant, 'viewer')).memberId }),
    // sample:start
    customer: () => run(createCustomer, { name: 'Customer' }),
    draft: async () => run(createInvoice, await draft(make)),
    sentInvoice: async () => run(sendInvoice, { id: await make.draft() }),
    attachment: async () => run(attachFile, await upload(make)),
    // sample:end
  }
  return make
}
