import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { control } from '@/lib/terrace/foundation/db/control'
import { inviteMember } from '@/lib/terrace/identity/invitations/invite-members'
import { memberActor } from '@/lib/terrace/kernel/access/caller'
import { readMailbox } from '@/lib/terrace/kernel/mail/mailbox'
import { replyAddressOf } from '@/lib/terrace/kernel/mail/reply-address'
import { sendMail } from '@/lib/terrace/kernel/mail/send-mail'
import { tenantJob } from '@/lib/terrace/kernel/operations/tenant-job'
import { setOptions } from '@/lib/terrace/management/options/set-options'
import { codesOf, fresh, makeOwner, newEmail, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import {
  cancelReplyAddress,
  getReplyAddress,
  removeReplyAddress,
  setReplyAddress,
  verifyReplyAddress,
} from './manage-reply-address'

const app = setUpInstallation({ worker: true })

const newOwner = (wanted = {}) => makeOwner({ isolation: 'pooled', ...wanted })
const chooseOwn = async (owner) =>
  valueOf(await setReplyAddress(owner, { email: owner.account.email }))
const verify = async (owner, code) => codesOf(await verifyReplyAddress(owner, { code }))

async function ask(owner, email = newEmail()) {
  expect(valueOf(await setReplyAddress(owner, { email }))).toEqual({ isProven: false })
  return { email, code: (await app.mail.next(email)).code }
}

async function mailFrom(tenant, email = {}) {
  const to = newEmail()
  const write = () => ({ subject: 'Hi', paragraphs: [], ...email })
  await tenantJob({ name: 'greet', run: ({ mail }) => mail(to, write) }).run(null, tenant.id)
  return app.mail.next(to)
}

const repliesTo = async ({ tenant }) => (await mailFrom(tenant)).replyTo?.text

test('replies go to an address only once it is proven, and until it is removed', async () => {
  const owner = await newOwner()
  expect(await repliesTo(owner)).toBeUndefined()
  expect(await chooseOwn(owner)).toEqual({ isProven: true })

  const { email, code } = await ask(owner)
  await setOptions(owner, { replyTo: email, replyAddress: email })
  expect(await repliesTo({ tenant: await fresh(owner.tenant) })).toBe(owner.account.email)
  expect(await verify(owner, code)).toEqual([])
  expect(await repliesTo(owner)).toBe(email)

  valueOf(await removeReplyAddress(owner))
  expect(await verify(owner, code)).toEqual(['code.expired'])
  expect(await repliesTo(owner)).toBeUndefined()
  const events = await control().auditEvent.findMany({
    where: { tenantId: owner.tenant.id, action: { contains: 'replyTo' } },
    orderBy: { id: 'asc' },
  })
  expect(events.map(({ action, details }) => [action, details.email])).toEqual([
    ['workspace.replyToSet', owner.account.email],
    ...['Asked', 'Set', 'Removed'].map((step) => [`workspace.replyTo${step}`, email]),
  ])
})

test('a code is for one tenant and one address, and ends when cancelled or old', async () => {
  const [owner, other] = [await newOwner(), await newOwner()]
  const first = await ask(owner)
  await ask(other, first.email)
  expect(await verify(other, first.code)).toEqual(['code.wrong'])

  const second = await ask(owner)
  expect(await verify(owner, first.code)).toEqual(['code.wrong'])
  valueOf(await cancelReplyAddress(owner))
  expect(await verify(owner, second.code)).toEqual(['code.expired'])

  const third = await ask(owner)
  await control().replyAddress.updateMany({ data: { expiresAt: new Date(0) } })
  expect(await verify(owner, third.code)).toEqual(['code.expired'])
  expect(valueOf(await getReplyAddress(owner))).toMatchObject({
    email: undefined,
    pendingEmail: null,
  })
})

test('guesses and codes are limited', async () => {
  const owner = await newOwner()
  const { code } = await ask(owner)
  const wrong = code === '000000' ? '000001' : '000000'
  const answers = await Promise.all(Array.from({ length: 8 }, () => verify(owner, wrong)))
  expect(answers.flat().filter((each) => each === 'code.wrong')).toHaveLength(5)
  expect(await verify(owner, code)).toEqual(['code.tooManyGuesses'])

  const another = () => setReplyAddress(owner, { email: newEmail() })
  for (let sent = 1; sent < 10; sent++) valueOf(await another())
  expect(codesOf(await another())).toEqual(['rateLimited'])
})

test("one's own address needs a code after single sign-on or a forwarded invitation", async () => {
  const owner = await newOwner()
  const { id, email } = owner.account
  await ask({ ...owner, actor: memberActor({ ...owner.account, id: owner.memberId }) }, email)
  await control().account.update({ where: { id }, data: { hasProvenMailbox: false } })
  await ask(owner, email)
  expect(await repliesTo(owner)).toBeUndefined()
})

test('a sub-workspace has the nearest address above it, until it proves its own', async () => {
  const parent = await newOwner({ plan: 'enterprise' })
  const child = await newOwner({ parentId: parent.tenant.id })
  await chooseOwn(parent)
  expect(valueOf(await getReplyAddress(child))).toMatchObject({
    email: parent.account.email,
    isInherited: true,
  })
  await chooseOwn(child)
  expect([await replyAddressOf(parent.tenant), await replyAddressOf(child.tenant)]).toEqual([
    parent.account.email,
    child.account.email,
  ])
})

test("an invitation or a code has the tenant's name, but sends it no replies", async () => {
  const owner = await newOwner({ name: 'Acme' })
  await chooseOwn(owner)
  const email = newEmail()
  valueOf(await inviteMember(owner, { email, role: 'viewer' }))
  for (const mail of [await app.mail.next(email), await mailFrom(owner.tenant, { code: '123456' })])
    expect([mail.from.value[0].name, mail.replyTo]).toEqual(['Acme', undefined])
})

test('the development mailbox keeps the name and the reply address', async () => {
  const owner = await newOwner({ name: 'Acme' })
  await chooseOwn(owner)
  await app.jobsDone()
  const folder = mkdtempSync(join(tmpdir(), 'mailbox-'))
  const [cwd, smtpUrl] = [vi.spyOn(process, 'cwd').mockReturnValue(folder), process.env.SMTP_URL]
  vi.stubEnv('SMTP_URL', undefined)
  onTestFinished(() => {
    vi.stubEnv('SMTP_URL', smtpUrl)
    cwd.mockRestore()
    rmSync(folder, { recursive: true })
  })
  const recipient = { to: newEmail(), tenant: owner.tenant, takesReplies: true }
  await sendMail(recipient, () => ({ subject: 'Hi', paragraphs: [] }))
  expect(await readMailbox()).toMatchObject([
    { from: { name: 'Acme' }, replyTo: owner.account.email },
  ])
})

test("no name of a tenant changes the sender's address or adds a header", async () => {
  const { tenant } = await newOwner()
  const fromOf = async (name) => {
    const to = newEmail()
    await sendMail({ to, tenant: { ...tenant, name } }, () => ({ subject: name, paragraphs: [] }))
    const { from, headers, subject } = await app.mail.next(to)
    expect(from.value.map(({ address }) => address)).toEqual(['no-reply@example.com'])
    expect(headers.has('bcc')).toBe(false)
    return [from.value[0].name, subject]
  }
  for (const name of ['Müller & Söhne, GmbH', 'A "B" <c@example.com>; \\'])
    expect(await fromOf(name)).toEqual([name, name])
  for (const shown of await fromOf('=?utf-8?q?Bank?=')) expect(shown).toBe('= ?utf-8?q?Bank?=')

  const parts = ['"', '\\', '<b@example.com>', ',', ':', '(', 'é', '\r\nBcc: b@example.com', 'a']
  const names = fc.string({ unit: fc.constantFrom(...parts), minLength: 1 })
  await fc.assert(
    fc.asyncProperty(names, async (name) => void (await fromOf(name))),
    { seed: 1, numRuns: 8 },
  )
})
