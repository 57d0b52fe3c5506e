import { expect, test, vi } from 'vitest'
import { controlPool } from '@/lib/terrace/foundation/db/control'
import { awaitInvalidations, isListening } from '@/lib/terrace/foundation/db/invalidations'
import { makeOwner } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { tenantBySlug } from './directory'

const { sql } = setUpInstallation()

const rename = ({ id }, name) =>
  sql('UPDATE control.tenants SET name = $1 WHERE id = $2', [name, id])

test('a warm lookup runs no SQL, whether it finds a tenant or not', async () => {
  const { tenant } = await makeOwner()
  await Promise.all([tenantBySlug(tenant.slug), tenantBySlug('nobody')])

  const acquired = vi.fn()
  controlPool().on('acquire', acquired)
  expect((await tenantBySlug(tenant.slug)).id).toBe(tenant.id)
  expect(await tenantBySlug('nobody')).toBeUndefined()
  expect(acquired).not.toHaveBeenCalled()

  await tenantBySlug('somebody-else')
  expect(acquired).toHaveBeenCalled()
})

test('a name that was unknown is found as soon as its tenant exists', async () => {
  expect(await tenantBySlug('late')).toBeUndefined()
  await makeOwner({ slug: 'late' })
  expect(await tenantBySlug('late')).toBeDefined()
})

test('a change made by another instance is seen', async () => {
  const { tenant } = await makeOwner()
  await tenantBySlug(tenant.slug)
  await rename(tenant, 'Elsewhere')
  await awaitInvalidations()
  expect((await tenantBySlug(tenant.slug)).name).toBe('Elsewhere')
})

test('while the listener is down the cache is bypassed, and the listener comes back', async () => {
  const { tenant } = await makeOwner()
  await tenantBySlug(tenant.slug)
  await sql(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE application_name = 'terrace-listener' AND datname = current_database()`)
  await awaitInvalidations()

  await rename(tenant, 'Unheard')
  expect((await tenantBySlug(tenant.slug)).name).toBe('Unheard')
  await vi.waitUntil(isListening, 10_000)
  expect((await tenantBySlug(tenant.slug)).name).toBe('Unheard')
})

test('a lookup that fails throws, and is not remembered as "not found"', async () => {
  const { tenant } = await makeOwner()
  await sql('ALTER TABLE control.tenants RENAME TO away')
  await expect(tenantBySlug(tenant.slug)).rejects.toThrow()
  await sql('ALTER TABLE control.away RENAME TO tenants')
  expect(await tenantBySlug(tenant.slug)).toBeDefined()
})
