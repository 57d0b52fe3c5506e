// Who may run each of the platform's operations, written out by hand so that it does not
// depend on config/roles. Each input is built from a new set of things,
// and must succeed for those who are allowed.

import { randomUUID } from 'node:crypto'
import { control, withControl } from '@/lib/terrace/foundation/db/control'
import { createKey } from '@/lib/terrace/identity/api-keys/manage-keys'
import { inviteMember } from '@/lib/terrace/identity/invitations/invite-members'
import { createJoinLink } from '@/lib/terrace/identity/invitations/manage-join-links'
import { getMember } from '@/lib/terrace/identity/members/list-members'
import { createRole } from '@/lib/terrace/identity/roles/custom-roles'
import { addDomain } from '@/lib/terrace/management/domains/manage-domains'
import { createSubTenant } from '@/lib/terrace/management/tenants/sub-tenants'
import { createWebhook, testWebhook } from '@/lib/terrace/management/webhooks/manage-webhooks'
import { unique } from '../support/database'
import { makeMember, newEmail, valueOf } from '../support/factories'
import { admins, everyone, none, owners, the } from './roles'

const webhook = () => ({ url: 'https://hooks.example.com', events: ['plan.changed'] })
const role = () => ({ name: unique('role'), permissions: ['members.read'] })

/** `refusal` is the answer for those who are allowed, where the things cannot make it succeed. */
export const cases = {
  getTenant: { allowed: everyone, input: none },
  renameTenant: { allowed: admins, input: () => ({ name: 'Renamed' }) },
  exportWorkspace: { allowed: owners, input: none },
  getOnboarding: { allowed: owners, input: none },
  hideOnboarding: { allowed: owners, input: none },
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
  verifyDomain: { allowed: admins, input: the('domain'), refusal: 'domain.noRecord' },
  setPrimaryDomain: { allowed: admins, input: the('domain'), refusal: 'domain.notProven' },
  removeDomain: { allowed: admins, input: the('domain') },
  getReplyAddress: { allowed: admins, input: none },
  setReplyAddress: { allowed: admins, input: () => ({ email: `${unique('help')}@example.com` }) },
  cancelReplyAddress: { allowed: admins, input: none },
  verifyReplyAddress: {
    allowed: admins,
    async input() {
      await control().replyAddress.deleteMany()
      return { code: '000000' }
    },
    refusal: 'code.expired',
  },
  removeReplyAddress: { allowed: admins, input: none },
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
    input: () => ({
      issuer: 'https://id.example.com',
      clientId: 'a',
      clientSecret: 'b',
      confirmsLimit: true,
    }),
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
  previewChange: { allowed: admins, input: () => ({ plan: 'enterprise' }) },
  cancelSubscription: { allowed: admins, input: none },
  getSeatPrice: { allowed: admins, input: none },
  getStatement: { allowed: admins, input: none, refusal: 'billing.none' },
  openBillingPortal: { allowed: admins, input: none, refusal: 'billing.none' },
  resumeSubscription: { allowed: admins, input: none, refusal: 'billing.none' },
  refreshBilling: { allowed: admins, input: none, refusal: 'billing.none' },

  listRoles: { allowed: everyone, input: none },
  listGrantableRoles: { allowed: everyone, input: none },
  createRole: { allowed: admins, input: role },
  updateRole: { allowed: admins, input: async (make) => ({ ...role(), id: await make.role() }) },
  deleteRole: { allowed: admins, input: the('role') },

  listMemberChoices: { allowed: everyone, input: none },
  listMembers: { allowed: everyone, input: none },
  getMember: { allowed: everyone, input: the('member') },
  getSeats: { allowed: admins, input: none },
  changeMainRole: {
    allowed: admins,
    input: async (make) => ({ id: await make.member(), role: 'member' }),
  },
  updateMember: {
    allowed: admins,
    input: async (make) => ({ id: await make.member(), roles: ['member'] }),
  },
  removeMember: { allowed: admins, input: the('member') },
  getHoldings: { allowed: admins, input: the('member') },
  getOwnHoldings: { allowed: everyone, input: none },
  resetSsoSubject: { allowed: admins, input: the('member') },
  transferOwnership: { allowed: owners, input: the('member') },
  leaveWorkspace: { allowed: everyone, input: none },

  listInvitations: { allowed: admins, input: none },
  inviteMember: { allowed: admins, input: () => ({ email: newEmail(), role: 'viewer' }) },
  inviteMembers: { allowed: admins, input: () => ({ emails: newEmail(), role: 'viewer' }) },
  importInvitations: { allowed: admins, input: () => ({ file: Buffer.from(newEmail()) }) },
  outlineList: { allowed: admins, input: () => ({ file: Buffer.from(newEmail()) }) },
  resendInvitation: { allowed: admins, input: the('invitation') },
  revokeInvitation: { allowed: admins, input: the('invitation') },
  copyInvitationLink: { allowed: admins, input: the('invitation') },
  listJoinLinks: { allowed: admins, input: none },
  createJoinLink: { allowed: admins, input: () => ({ role: 'viewer', days: 1, maxUses: 1 }) },
  revokeJoinLink: { allowed: admins, input: the('joinLink') },

  listKeys: { allowed: admins, input: none },
  createKey: { allowed: admins, input: () => ({ name: 'Key', role: 'viewer' }) },
  revokeKey: { allowed: admins, input: the('key') },
  keepKey: { allowed: admins, input: the('stoppedKey') },
  listStoppedDirectoryKeys: { allowed: admins, input: none },
}

/** What the support role may do in the console. The rest is for those who manage. */
export const forSupport = [
  'getOverview',
  'searchTenants',
  'inspectTenant',
  'listTenantMembers',
  'readTenantHistory',
  'reportOnTenants',
  'getRevenue',
  'listBilledTenants',
  'searchAccounts',
  'listSignUpInvitations',
  'listSharedRoles',
  'listShards',
  'listDrains',
  'getMigrations',
  'listFailedJobs',
  'listRestores',
  'beginSupport',
]

/** Makes things in the owner's tenant. `run` runs an operation as the owner, and gives the new id. */
export function things({ owner, run, make, made }) {
  return {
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
    async stoppedKey() {
      const id = await make.key()
      await control().apiKey.update({
        where: { id },
        data: { revokedAt: new Date(), isOrphaned: true },
      })
      return id
    },
    invitation: () => run(inviteMember, { email: newEmail(), role: 'viewer' }),
    joinLink: () => run(createJoinLink, { role: 'viewer', days: 1, maxUses: 1 }),
    member: async () => run(getMember, { id: (await makeMember(owner.tenant, 'viewer')).memberId }),
  }
}
