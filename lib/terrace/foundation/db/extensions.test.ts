import { beforeAll, describe, expect, test, vi } from 'vitest'
import { makeOwner } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { addRow } from '@/tests/support/rows'
import { tenantClient } from './tenant-client'
import { withTenant } from './with-tenant'

const seen = vi.hoisted(() => [])

vi.mock('@/config/prisma', async () => {
  const { Prisma } = await import('./prisma')
  const softDelete = Prisma.defineExtension((client) => {
    const tooEarly = client.storedFile
    return client.$extends({
      query: {
        storedFile: {
          delete: ({ args }) => client.storedFile.update({ ...args, data: { purpose: 'bin' } }),
        },
      },
      client: { $files: () => client.storedFile.count(), $tooEarly: () => tooEarly.count() },
    })
  })
  const others = {
    query: { $allOperations: ({ args, query }) => (seen.push(args), query(args)) },
    result: { storedFile: { loud: { needs: { name: true }, compute: ({ name }) => `${name}!` } } },
    model: {
      $allModels: {
        label() {
          return Prisma.getExtensionContext(this).$name
        },
        named(name) {
          return Prisma.getExtensionContext(this).findFirst({ where: { name } })
        },
      },
    },
    client: {
      $twice(work) {
        return this.$transaction([work(this), work(this)])
      },
    },
  }
  return { extendPrisma: (prisma) => prisma.$extends(softDelete).$extends(others) }
})

setUpInstallation()

const ways = {
  "a unit's db": withTenant,
  'a savepoint': (tenant, work) => withTenant(tenant, (db) => db.$transaction(work)),
  'a client': (tenant, work) => work(tenantClient(tenant, { write: true })),
  "a client's transaction": (tenant, work) =>
    tenantClient(tenant, { write: true }).$transaction(work),
}

describe.each(Object.entries(ways))('%s', (_, use) => {
  let tenant, other
  beforeAll(async () => {
    ;({ tenant } = await makeOwner({ isolation: 'pooled' }))
    ;({ tenant: other } = await makeOwner({ isolation: 'pooled' }))
  })

  test('has the model, client and result extensions', () =>
    use(tenant, async (db) => {
      expect(db.storedFile.label()).toBe('StoredFile')
      expect(await db.$twice(addRow('a'))).toMatchObject([{ loud: 'a!' }, { loud: 'a!' }])
      expect(await db.storedFile.named('a').chunks()).toEqual([])
      expect(await db.$transaction([db.storedFile.named('a')])).toMatchObject([{ loud: 'a!' }])
    }))

  test('binds the client that an extension keeps to its own tenant', async () => {
    await use(other, async (db) => {
      const { id } = await addRow('b')(db)
      expect(await db.storedFile.delete({ where: { id } })).toMatchObject({ purpose: 'bin' })
    })
    const counts = [tenant, other].map((each) => use(each, (db) => db.$files()))
    expect(await Promise.all(counts)).toEqual([2, 1])
    await expect(use(tenant, (db) => db.$tooEarly())).rejects.toThrow(/belongs to no tenant/)
  })

  test('shows a query extension each query once, and never the data key', async () => {
    seen.length = 0
    await use(tenant, (db) => db.storedFile.findMany({ take: 7 }))
    expect(seen.filter(({ take }) => take === 7)).toHaveLength(1)
    expect(JSON.stringify(seen)).not.toContain(tenant.placement.dataKey())
  })
})
