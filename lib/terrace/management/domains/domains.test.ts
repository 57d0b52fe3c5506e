import { expect } from 'vitest'
import { DAY, fromNow } from '@/lib/terrace/foundation/core/time'
import { createTenant } from '@/lib/terrace/management/provisioning/create-tenant'
import { changeSlug } from '@/lib/terrace/management/tenants/change-slug'
import { tenantAt } from '@/lib/terrace/tenancy/resolution/resolve'
import { tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { tenantBySlug } from '@/lib/terrace/tenancy/tenants/directory'
import { codesOf, fresh, makeOwner, tenantWanted, valueOf } from '@/tests/support/factories'
import { setUpDns, setUpInstallation } from '@/tests/support/installation'
import { test } from '@/tests/support/stripe/provider-fixture'
import { normaliseDomain } from './domain-name'
import { addDomain, servesHost, setPrimaryDomain, verifyDomain } from './manage-domains'
import { recheckDomains } from './verification'

const { sql } = setUpInstallation()
const holder = setUpDns()

const publish = (...domains) =>
  holder.dns.records.set(
    `TXT ${domains[0].records[0].name}`,
    domains.map(({ records }) => records[0].value),
  )
const servedBy = async (name) => (await tenantAt(new URL(`https://${name}`)))?.id

test.each([
  [' HTTPS://Bücher.Example.com./ ', 'xn--bcher-kva.example.com'],
  ['shop.example.com/path', undefined],
  ['shop.example.com:8443', undefined],
  ['*.example.com', undefined],
  ['192.0.2.1', undefined],
  ['intranet', undefined],
])('%j is the domain %s', (typed, name) => expect(normaliseDomain(typed)).toBe(name))

test('only a proven domain serves, a claim blocks nobody, and the record decides who has it', async () => {
  const [squatter, owner] = [await makeOwner(), await makeOwner()]
  const name = 'xn--bcher-kva.example.com'
  const [claim, real] = [
    valueOf(await addDomain(squatter, { name })),
    valueOf(await addDomain(owner, { name: 'bücher.example.com' })),
  ]
  expect([await servedBy(name), await servesHost(name)]).toEqual([undefined, false])
  expect(codesOf(await verifyDomain(owner, real))).toEqual(['domain.noRecord'])

  publish(real)
  expect(codesOf(await verifyDomain(squatter, claim))).toEqual(['domain.otherRecord'])
  valueOf(await verifyDomain(owner, real))
  expect([await servedBy(name), await servesHost(name)]).toEqual([owner.tenant.id, true])

  publish(real, claim)
  expect(codesOf(await verifyDomain(squatter, claim))).toEqual(['domain.inUse'])
  publish(claim)
  valueOf(await verifyDomain(squatter, claim))
  expect(await servedBy(name)).toBe(squatter.tenant.id)
})

test('a domain lapses three days after its record goes, but not because DNS fails', async () => {
  const owner = await makeOwner()
  const domain = valueOf(await addDomain(owner, { name: 'shop.example.com' }))
  publish(domain)
  await recheckDomains.run()
  valueOf(await setPrimaryDomain(owner, domain))
  const after = async (days) => {
    await sql('UPDATE control.domains SET checked_at = $1, missing_since = $1', [
      fromNow(-days * DAY),
    ])
    await recheckDomains.run()
    return tenantUrl(await fresh(owner.tenant))
  }

  holder.dns.records.clear()
  expect(await after(2)).toBe('https://shop.example.com')
  holder.dns.isFailing = true
  expect(await after(4)).toBe('https://shop.example.com')
  holder.dns.isFailing = false
  expect(await after(4)).toBe(`https://${owner.tenant.slug}.example.test`)
  expect(await servedBy('shop.example.com')).toBeUndefined()
})

test('a former slug leads to the tenant, and is held for it for 90 days', async () => {
  const [owner, rival] = [await makeOwner({ slug: 'before' }), await makeOwner()]
  valueOf(await changeSlug(owner, { slug: 'after' }))
  expect([
    (await tenantBySlug('before')).slug,
    await servesHost('before.example.test'),
    await servesHost('nobody.example.test'),
  ]).toEqual(['after', true, false])
  expect(codesOf(await changeSlug(rival, { slug: 'before' }))).toEqual(['slug.taken'])
  expect(codesOf(await createTenant(tenantWanted({ slug: 'before' })))).toEqual(['slug.taken'])

  await sql("UPDATE control.former_slugs SET expires_at = expires_at - interval '90 days'")
  valueOf(await changeSlug(rival, { slug: 'before' }))
  expect((await tenantBySlug('before')).id).toBe(rival.tenant.id)
})
