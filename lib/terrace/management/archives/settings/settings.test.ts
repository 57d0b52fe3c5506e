import { randomUUID } from 'node:crypto'
import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { patchOf, scimClient } from '@/app/(terrace)/scim/test-support'
import { seal } from '@/lib/terrace/foundation/core/secrets'
import { control } from '@/lib/terrace/foundation/db/control'
import { optionNames, optionOf } from '@/lib/terrace/foundation/options/definitions'
import { describeProblem } from '@/lib/terrace/foundation/results/describe-problem'
import { inviteMember } from '@/lib/terrace/identity/invitations/invite-members'
import { removeMember, resetSsoSubject } from '@/lib/terrace/identity/members/manage-members'
import { serviceOf, settingsOf } from '@/lib/terrace/identity/sso/connection'
import {
  connectOidc,
  connectSaml,
  setSignInRules,
  testSso,
} from '@/lib/terrace/identity/sso/manage-sso'
import { systemCaller } from '@/lib/terrace/kernel/access/caller'
import { suspendAccount } from '@/lib/terrace/management/console/suspend-account'
import {
  addDomain,
  listDomains,
  verifyDomain,
} from '@/lib/terrace/management/domains/manage-domains'
import { overrideOptions, setOptions } from '@/lib/terrace/management/options/set-options'
import { getReplyAddress } from '@/lib/terrace/management/reply-address/manage-reply-address'
import { rotateSecrets } from '@/lib/terrace/management/secrets/rotate-secrets'
import { deleteTenant, purgeTenant } from '@/lib/terrace/management/tenants/delete-tenant'
import { setParent } from '@/lib/terrace/management/tenants/set-parent'
import {
  createWebhook,
  listWebhooks,
  replaceWebhookSecret,
  testWebhook,
  updateWebhook,
} from '@/lib/terrace/management/webhooks/manage-webhooks'
import { secretOf } from '@/lib/terrace/tenancy/options/options'
import { archiveText, edited, restore } from '@/tests/support/archives'
import { enterBySso } from '@/tests/support/credentials'
import {
  codesOf,
  fresh,
  makeMember,
  makeOwner,
  newEmail,
  operate,
  valueOf,
} from '@/tests/support/factories'
import { startOidc } from '@/tests/support/identity/oidc'
import { startSaml } from '@/tests/support/identity/saml'
import { makeSsoCompany } from '@/tests/support/identity/sso'
import { setUpDns, setUpInstallation } from '@/tests/support/installation'
import { makeKey } from '@/tests/support/rest'
import { plainStartOf } from './without-tokens'

Object.assign(process.env, { APP_URL: 'http://localhost', OUTBOUND_ALLOW: '127.0.0.1/32' })
const { sql } = setUpInstallation()
const holder = setUpDns()

const secretOption = optionNames.find(
  (name) => optionOf(name).input === 'secret' && optionOf(name).setBy === 'admin',
)
const events = ['workspace.renamed']
const [plainUrl, tokenUrl] = ['http://127.0.0.1:1/hooks/events', 'http://127.0.0.1:1/chat/T0K3N']
let company, owner, where, oidc, scim, secrets, archive, before, user, group

const notesOf = ({ notes }) => notes.map(({ code }) => code.replace('restored.', ''))
const copyOf = async (text, as) => valueOf(await restore(text, { as, isolation: 'pooled' }))

/** What must come back whole. */
async function stateOf({ id: tenantId }) {
  const [where, member] = [{ tenantId }, { select: { email: true } }]
  const { requiresSecondFactor, maxSignInHours, ownOptions } = await fresh({ id: tenantId })
  return {
    rules: [requiresSecondFactor, maxSignInHours, ownOptions.limit_seats],
    members: await sql(
      `SELECT public_id, email, name, user_name, external_id, attributes, sso_subject, ARRAY(
         SELECT key || is_synced FROM control.member_roles JOIN control.roles r ON r.id = role_id WHERE member_id = m.id ORDER BY 1) AS roles
       FROM control.members m WHERE tenant_id = $1 ORDER BY email`,
      [tenantId],
    ),
    groups: await control().group.findMany({
      where,
      select: { name: true, externalId: true, roleId: true, members: { select: { member } } },
    }),
    barred: await control().formerLogin.findMany({ where, select: { login: true } }),
    domains: await control().domain.findMany({
      where,
      select: { name: true },
      orderBy: { name: 'asc' },
    }),
  }
}

/** Every secret and proof that the tenant has. */
const working = () =>
  control().tenant.findUnique({
    where: { id: owner.tenant.id },
    select: {
      ...{
        ownOptions: true,
        requiresSso: true,
        primaryDomain: true,
        replyAddress: true,
        connection: true,
      },
      domains: { orderBy: { id: 'asc' } },
      webhooks: { orderBy: { id: 'asc' } },
    },
  })

async function prove(caller, purpose) {
  for (const domain of valueOf(await listDomains(caller, { purpose }))) {
    holder.dns.records.set(`TXT ${domain.records[0].name}`, [domain.records[0].value])
    valueOf(await verifyDomain(caller, domain))
  }
}

beforeAll(async () => {
  company = await makeSsoCompany()
  owner = company.owner
  where = { tenantId: owner.tenant.id }
  oidc = await startOidc({ redirectUri: serviceOf(owner.tenant.id).acsUrl })
  const key = await makeKey(owner, 'admin')
  scim = scimClient(owner.tenant, key)
  const ada = {
    userName: company.at('ada'),
    externalId: 'e1',
    name: { givenName: 'Ada' },
    title: 'Clerk',
  }
  user = (await scim('POST', '/Users', ada)).json
  group = (
    await scim('POST', '/Groups', {
      displayName: 'Admin',
      externalId: 'g1',
      members: [{ value: user.id }],
    })
  ).json
  valueOf(await removeMember(owner, { id: (await makeMember(owner.tenant, 'viewer')).memberId }))

  valueOf(await connectOidc(owner, oidc))
  valueOf(await company.tryOut(oidc))
  valueOf(await company.enter(oidc))
  const rules = { requiresSso: true, requiresSecondFactor: true, maxSignInHours: 8 }
  valueOf(await setSignInRules(owner, { ...rules, defaultRole: 'viewer' }))
  const { records } = valueOf(await addDomain(owner, { name: 'shop.example.com' }))
  await prove(owner, 'host')
  await control().replyAddress.create({ data: { ...where, email: 'replies@example.com' } })
  await operate(overrideOptions, { slug: owner.tenant.slug, limit_seats: 77 })
  if (secretOption) valueOf(await setOptions(owner, { [secretOption]: 'hush-hush' }))

  secrets = [
    key,
    oidc.clientSecret,
    records[0].value.split('=')[1],
    'hush-hush',
    'T0K3N',
    'sealed.',
  ]
  for (const url of [plainUrl, tokenUrl])
    secrets.push(valueOf(await createWebhook(owner, { url, events })).secret)
  before = await stateOf(owner.tenant)
  archive = await archiveText(owner.tenant)
})
afterAll(() => oidc.close())

const archived =
  'Domain Webhook SsoConnection Group GroupMember Role Member MemberRole NonMember FormerLogin Invitation ReplyAddress AuditEvent'
const leftOut = {
  'a secret, or stands for one':
    'ApiKey JoinLink InvitationLink SamlKey FormerWebhookSecret Session HandOff RefreshToken',
  'work in progress, or a log of it': 'Move HeldJob WebhookDelivery IdempotencyKey RequestCount',
  'measured again': 'TenantSize',
  'the billing provider has it, and a purge ends the subscription': 'Billing',
  'an operator’s own': 'SupportGrant Restore RestorePart',
  'it would reserve a name without any proof': 'FormerSlug',
}

test('every model that goes with a tenant is archived, or left out for a reason', () => {
  const models = [
    ...readFileSync('prisma/control/schema.prisma', 'utf8').matchAll(/^model (\w+) \{(.*?)^\}/gms),
  ]
  // A set's loop also visits what is added to it.
  const owned = new Set(['Tenant'])
  for (const parent of owned) {
    const belongs = new RegExp(`^ +tenantId | ${parent} +@relation\\(.*Cascade`, 'm')
    for (const [, name, fields] of models) if (belongs.test(fields)) owned.add(name)
  }
  const decided = ['Tenant', archived, ...Object.values(leftOut)].join(' ').split(' ')
  expect([...owned].filter((name) => !decided.includes(name))).toEqual([])
  expect(owned).toContain('FormerWebhookSecret')
})

test('an archive holds no secret, and no token of a URL or a domain', () => {
  expect(archive).toContain(oidc.clientId)
  for (const secret of secrets) expect(archive).not.toContain(secret)
})

test('a token is cut from wherever it stands in a URL’s path, query or fragment', () => {
  const start = 'https://example.com/api/v1/paid-invoices'
  expect(plainStartOf(start)).toEqual({ url: start, isCut: false })
  const token = fc.stringMatching(/^[\w-]{4,20}[A-Z\d][\w-]{0,20}$/)
  fc.assert(
    fc.property(
      token,
      fc.constantFrom('/', '/for/', '?key=', '#'),
      fc.constantFrom('', '/send'),
      (token, lead, end) => {
        const { url, isCut } = plainStartOf(start + lead + token + end)
        expect([isCut, url.startsWith(start), url.includes(token)]).toEqual([true, true, false])
      },
    ),
    { seed: 1 },
  )
})

test('a restore over the tenant puts its groups back, and loses no secret or proof, old or new', async () => {
  const { id } = valueOf(await createWebhook(owner, { url: `${plainUrl}/new`, events }))
  await scim('PATCH', `/Groups/${group.id}`, patchOf({ op: 'remove', path: 'members' }))
  expect(await stateOf(owner.tenant)).not.toEqual(before)
  const had = await working()

  expect(notesOf(valueOf(await restore(archive)))).toEqual(['links'])
  expect([await stateOf(owner.tenant), await working()]).toEqual([before, had])
  valueOf(await company.enter(oidc))
  await control().webhook.delete({ where: { id } })
})

test('an archive of version 1 wipes nothing that it does not know of', async () => {
  const first = edited(archive, (lines) => {
    Object.assign(lines[0], { version: 1, settings: undefined })
    delete lines[0].tenant.options[secretOption]
    for (const line of lines.filter(({ type }) => type === 'member')) {
      if (line.userName) line.roles.push('admin')
      for (const name of ['userName', 'externalId', 'attributes', 'ssoSubject']) delete line[name]
    }
  })
  const had = await working()
  expect(notesOf(valueOf(await restore(first)))).toContain('noSettings')
  expect([await stateOf(owner.tenant), await working()]).toEqual([before, had])
})

test('a copy leaves the original its domains, and sends no webhook until one is turned on', async () => {
  const had = await working()
  const copy = await copyOf(archive, 'copy')
  const caller = systemCaller(copy)
  expect(await stateOf(copy)).toEqual(before)
  expect(notesOf(copy).filter((code) => /domain|copy/.test(code))).toEqual([
    'domainHeld',
    'domainHeld',
    'copy',
  ])
  const [domain] = valueOf(await listDomains(caller, {}))
  expect(codesOf(await verifyDomain(caller, domain))).toEqual(['domain.otherRecord'])

  const [webhook] = valueOf(await listWebhooks(caller))
  valueOf(await replaceWebhookSecret(caller, webhook))
  expect(valueOf(await listWebhooks(caller))[0]).toMatchObject({
    needsSecret: false,
    isEnabled: false,
  })
  expect(await working()).toEqual(had)
})

test('what a form would refuse is left out of an edited archive, which grants no proof', async () => {
  const text = edited(archive, ([{ settings, tenant }, ...entries]) => {
    entries.find(({ type }) => type === 'member').roles.push('operator')
    const [first, second] = settings.webhooks
    Object.assign(first, { url: 'ftp://example.com/' })
    Object.assign(second, { events: ['no.such'] })
    settings.domains = [
      { purpose: 'host', name: 'not a name', isPrimary: false },
      {
        purpose: 'host',
        name: 'free.example.com',
        provenName: 'free.example.com',
        token: 'mine',
        isPrimary: true,
      },
    ]
    settings.signIn.connection.provider.issuer = 'javascript:void 0'
    settings.groups[0].role = 'operator'
    settings.replyAddress = 'nobody'
    tenant.options = { limit_seats: 'many', accent: seal('theirs'), unknown: 1 }
  })
  const copy = await copyOf(text, 'edited')
  expect(notesOf(copy).filter((code) => code === 'leftOut')).toHaveLength(8)
  expect(notesOf(copy)).toEqual(expect.arrayContaining(['unknownRole', 'noRole']))
  expect(copy).toMatchObject({ requiresSso: false, primaryDomain: null })
  expect(copy.ownOptions).toEqual({})
  const include = {
    domains: true,
    webhooks: true,
    groups: true,
    connection: true,
    replyAddress: true,
  }
  expect(await control().tenant.findUnique({ where: { id: copy.id }, include })).toMatchObject({
    domains: [{ provenName: null, token: expect.not.stringMatching(/^mine$/) }],
    groups: [{ roleId: null }],
    ...{ webhooks: [], connection: null, replyAddress: null },
  })
})

test('an entry that cannot be stored stops a restore before any row is replaced', async () => {
  const steps = []
  const twice = edited(archive, ([{ settings }]) => settings.groups.push(settings.groups[0]))
  const result = await restore(twice, { onStep: (step) => steps.push(step) })
  expect([codesOf(result), steps]).toEqual([['archive.badEntry'], ['checking']])
  expect(await stateOf(owner.tenant)).toEqual(before)
})

test('after a purge the tenant is as it was, but that secrets are set again and domains proven again', async () => {
  valueOf(await deleteTenant(owner))
  await purgeTenant(owner.tenant.id, owner)
  const tenant = valueOf(await restore(archive, { isolation: 'pooled' }))
  const caller = systemCaller(tenant)
  expect(await stateOf(tenant)).toEqual(before)
  expect(await control().group.count({ where: { id: group.id } })).toBe(1)
  expect(notesOf(tenant)).toEqual([
    ...(secretOption ? ['secretOption'] : []),
    ...['override', 'domain', 'domain', 'sso.clientSecret', 'sso.test', 'sso.require'],
    ...['webhookSecret', 'webhookSecret', 'webhookUrl', 'replyAddress', 'keys'],
  ])
  expect(tenant.notes.map((note) => describeProblem(note))).toContain(
    'Make this API key again: Test key',
  )
  if (secretOption) expect(secretOf(tenant, secretOption)).toBeUndefined()
  expect(valueOf(await getReplyAddress(caller))).toMatchObject({
    email: undefined,
    restoredEmail: 'replies@example.com',
  })
  expect((await rotateSecrets()).unreadable).toEqual([])
  // An export before anything is mended forgets nothing.
  const [first, second] = [archive, await archiveText(tenant)].map((text) =>
    JSON.parse(text.split('\n')[0]),
  )
  expect([second.settings, second.tenant.options]).toEqual([
    { ...first.settings, keys: [] },
    first.tenant.options,
  ])
})

test('a restored webhook sends nothing until it has its secret and its whole URL', async () => {
  const caller = systemCaller(await fresh(owner.tenant))
  const areOn = async () => valueOf(await listWebhooks(caller)).map(({ isEnabled }) => isEnabled)
  const [plain, cut] = valueOf(await listWebhooks(caller))
  expect([plain.url, cut.url]).toEqual([plainUrl, 'http://127.0.0.1:1/chat/'])
  valueOf(await updateWebhook(caller, { ...plain, isEnabled: true }))
  expect(codesOf(await testWebhook(caller, plain))).toEqual(['notFound'])

  for (const webhook of [plain, cut]) valueOf(await replaceWebhookSecret(caller, webhook))
  expect(await areOn()).toEqual([true, false])
  valueOf(await updateWebhook(caller, { ...cut, url: tokenUrl, isEnabled: true }))
  expect(await areOn()).toEqual([true, true])
})

test('a restored provider locks nobody out, and knows its members once it has passed a test', async () => {
  expect((await fresh(owner.tenant)).requiresSso).toBe(false)
  expect(await company.shown()).toMatchObject({
    toSetAgain: ['clientSecret'],
    wasRequired: true,
    defaultRole: 'viewer',
  })
  expect(codesOf(await testSso(owner))).toEqual(['sso.needsSecret'])

  valueOf(await connectOidc(owner, oidc))
  expect(codesOf(await company.tryOut(oidc))).toEqual(['sso.otherDomain'])
  await prove(owner, 'email')
  valueOf(await company.tryOut(oidc))
  expect((await stateOf(owner.tenant)).members).toEqual(before.members)
  valueOf(await company.enter(oidc))
  valueOf(await setSignInRules(owner, { requiresSso: true }))
  expect(await company.shown()).toMatchObject({ toSetAgain: [], wasRequired: false })
})

test('another provider does not inherit the subjects of a restored one', async () => {
  const copy = await copyOf(archive, 'other-provider')
  valueOf(await connectOidc(systemCaller(copy), { ...oidc, clientId: 'other' }))
  expect((await stateOf(copy)).members.flatMap(({ sso_subject }) => sso_subject ?? [])).toEqual([])
})

test('a SAML provider comes back after a purge, and only needs its domain and a test', async () => {
  const [other, saml] = [await makeSsoCompany(), await startSaml()]
  onTestFinished(saml.close)
  valueOf(await connectSaml(other.owner, saml))
  valueOf(await other.tryOut(saml))
  const text = await archiveText(other.tenant)
  valueOf(await deleteTenant(other.owner))
  await purgeTenant(other.tenant.id, other.owner)

  const tenant = valueOf(await restore(text, { isolation: 'pooled' }))
  expect(notesOf(tenant)).toEqual(['domain', 'sso.certificate', 'sso.test'])
  await prove(other.owner, 'email')
  valueOf(await other.tryOut(saml))
  expect(await other.shown()).toMatchObject({ isTested: true, toSetAgain: [] })
})

test('the invitations of someone who has been suspended since come back expired', async () => {
  const { tenant } = await makeOwner()
  const admin = await makeMember(tenant, 'admin')
  valueOf(await inviteMember(admin, { email: newEmail(), role: 'admin' }))
  const text = await archiveText(tenant)
  await operate(suspendAccount, { email: admin.account.email, reason: 'Spam' })
  valueOf(await restore(text))
  const pending = await control().invitation.findMany({
    where: { tenantId: tenant.id, status: 'pending' },
  })
  expect(pending.map(({ expiresAt }) => expiresAt <= new Date())).toEqual([true])
})

test('over a tenant that has its provider, a subject that was reset stays so, and a member who is back can sign in', async () => {
  const other = await makeSsoCompany()
  const provider = await startOidc({ redirectUri: serviceOf(other.tenant.id).acsUrl })
  onTestFinished(() => provider.close())
  valueOf(await connectOidc(other.owner, provider))
  valueOf(await other.tryOut(provider))
  const enter = (subject, name) => enterBySso(other.tenant, { subject, email: other.at(name) })
  const entered = async (...who) => {
    const where = { id: valueOf(await enter(...who)).id }
    return { id: (await control().member.findUnique({ where })).publicId }
  }
  const [ada, bob] = [await entered('impostor', 'ada'), await entered('bob', 'bob')]
  const text = await archiveText(other.tenant)
  valueOf(await resetSsoSubject(other.owner, ada))
  valueOf(await removeMember(other.owner, bob))

  valueOf(await restore(text))
  expect([await entered('ada', 'ada'), await entered('bob', 'bob')]).toEqual([ada, bob])
  expect(codesOf(await enter('impostor', 'ada'))).toEqual(['sso.otherSubject'])
})

test('an issuer keeps its query', async () => {
  const other = await makeSsoCompany()
  const issuer = 'https://idp.example.com/v2.0/.well-known/openid-configuration?p=staff'
  valueOf(await connectOidc(other.owner, { issuer, clientId: 'id', clientSecret: 'secret' }))
  const where = { tenantId: (await copyOf(await archiveText(other.tenant), 'with-query')).id }
  expect(settingsOf(await control().ssoConnection.findUnique({ where })).issuer).toBe(issuer)
})

test('a copy has the parent that the original has now, and a parent that only the file names is reported', async () => {
  const parentId = (await makeOwner({ isolation: 'pooled' })).tenant.id
  const child = await makeOwner({ isolation: 'pooled', parentId })
  const text = await archiveText(child.tenant)
  valueOf(await setParent(child, null))
  expect((await copyOf(text, 'detached')).ancestorIds).toEqual([])

  const unknown = edited(text, ([{ tenant }]) => (tenant.id = randomUUID()))
  const copy = await copyOf(unknown, 'attached')
  expect([copy.ancestorIds, notesOf(copy)[0]]).toEqual([[parentId], 'parent'])
  const orphan = edited(unknown, ([{ tenant }]) => (tenant.parentId = randomUUID()))
  expect(notesOf(await copyOf(orphan, 'orphan'))[0]).toBe('noParent')
})
