import { setTimeout as sleep } from 'node:timers/promises'
import { beforeAll, describe, expect, test } from 'vitest'
import { moveTenant } from '@/lib/terrace/management/moves/run-move'
import { makeOwner, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { addRow, namesIn } from '@/tests/support/rows'
import { Prisma } from './prisma'
import { tenantClient } from './tenant-client'

setUpInstallation()

describe.each(['schema', 'database', 'pooled'])('a client at the %s level', (isolation) => {
  let tenants, prisma, reader
  beforeAll(async () => {
    tenants = []
    for (let i = 0; i < 2; i++) tenants.push((await makeOwner({ isolation })).tenant)
    prisma = tenantClient(tenants[0], { write: true })
    reader = tenantClient(tenants[0])
  })
  const count = (name) => reader.storedFile.count({ where: { name } })

  test('runs a call when it is awaited, and only once', async () => {
    const call = addRow('lazy')(prisma)
    await sleep(50)
    expect(await count('lazy')).toBe(0)
    expect(await call).toBe(await call.finally(() => undefined))
    expect(await count('lazy')).toBe(1)
  })

  test('follows relations, compares fields and never shows the data key', async () => {
    const chunks = { create: { position: 0, bytes: Buffer.from('x') } }
    const data = { name: 'same', type: 'same', size: 1, chunks }
    const file = await prisma.storedFile.create({ data })
    expect(file).not.toHaveProperty('dataKey')
    const where = { id: file.id }
    expect(await reader.storedFile.findUnique({ where }).chunks()).toMatchObject([{ position: 0 }])
    const chunk = reader.fileChunk.findFirst({ where: { fileId: file.id } })
    expect(await chunk.file().chunks({ select: { position: true } })).toEqual([{ position: 0 }])
    const name = { equals: reader.storedFile.fields.type }
    expect(await reader.storedFile.findMany({ where: { name } })).toEqual([file])
  })

  test('runs raw SQL in all four forms', async () => {
    await addRow('raw')(prisma)
    const where = Prisma.sql`WHERE name = ${'raw'}`
    expect(await prisma.$executeRaw`UPDATE stored_files SET size = 1 ${where}`).toBe(1)
    expect(await reader.$queryRaw`SELECT size FROM stored_files ${where}`).toEqual([{ size: 1 }])
    const tail = 'FROM stored_files WHERE name = $1'
    expect(await prisma.$executeRawUnsafe(`DELETE ${tail}`, 'raw')).toBe(1)
    expect(await reader.$queryRawUnsafe(`SELECT size ${tail}`, 'raw')).toEqual([])
  })

  test("throws Prisma's own errors", async () => {
    const missing = reader.storedFile.findFirstOrThrow({ where: { name: 'missing' } })
    const error = await missing.catch((error) => error)
    expect(error).toBeInstanceOf(Prisma.PrismaClientKnownRequestError)
    expect(error.code).toBe('P2025')
  })

  test('commits an array in order, or none of it', async () => {
    const counting = prisma.storedFile.count({ where: { name: 'array' } })
    const results = await prisma.$transaction([counting, addRow('array')(prisma), counting])
    expect(results).toMatchObject([0, { name: 'array' }, 1])
    const failing = [addRow('array')(prisma), prisma.$queryRaw`SELECT 1 / 0`]
    await expect(prisma.$transaction(failing)).rejects.toThrow(/division by zero/)
    expect(await count('array')).toBe(1)
  })

  test("refuses an array with another client's call, or a plain promise", async () => {
    for (const other of [addRow('other')(tenantClient(tenants[1])), Promise.resolve()]) {
      const calls = [addRow('other')(prisma), other]
      await expect(prisma.$transaction(calls)).rejects.toThrow(/of this same client/)
    }
    expect(await count('other')).toBe(0)
  })

  test('commits a callback, or none of it', async () => {
    expect(await prisma.$transaction(addRow('callback'))).toMatchObject({ name: 'callback' })
    const work = (tx) => addRow('callback')(tx).then(() => Promise.reject(new Error('stop')))
    await expect(prisma.$transaction(work)).rejects.toThrow('stop')
    await expect(prisma.$transaction(() => addRow('callback')(prisma))).rejects.toThrow(/`tx`/)
    expect(await count('callback')).toBe(1)
  })

  test("heeds a transaction's isolation level and timeout", async () => {
    const level = (db) => db.$queryRaw`SELECT current_setting('transaction_isolation') AS level`
    expect([
      await prisma.$transaction(level, { isolationLevel: 'Serializable' }),
      ...(await prisma.$transaction([level(prisma)], { isolationLevel: 'RepeatableRead' })),
      await reader.$transaction(level, { isolationLevel: 'ReadCommitted' }),
      await level(prisma),
    ]).toEqual(
      ['serializable', 'repeatable read', 'repeatable read', 'read committed'].map((level) => [
        { level },
      ]),
    )
    const slow = (tx) => addRow('slow')(tx).then(() => sleep(600))
    await expect(prisma.$transaction(slow, { timeout: 300 })).rejects.toThrow(/expired/)
    expect(await count('slow')).toBe(0)
  })

  test('is read-only unless asked, and says how to ask', async () => {
    for (const write of [
      addRow('refused')(reader),
      reader.$executeRaw`DELETE FROM stored_files`,
      reader.$queryRaw`DELETE FROM stored_files RETURNING id`,
    ]) {
      await expect(reader.$transaction([write])).rejects.toThrow('write: true')
      await expect(write).rejects.toThrow('write: true')
    }
  })

  test("keeps two tenants' findUnique calls of one tick apart", async () => {
    const clients = tenants.map((tenant) => tenantClient(tenant, { write: true }))
    const rows = await Promise.all(clients.map((client, i) => addRow(`own ${i}`)(client)))
    const calls = Array.from({ length: 10 }).flatMap(() =>
      clients.flatMap((client) =>
        rows.map(({ id }) => client.storedFile.findUnique({ where: { id } })),
      ),
    )
    const expected = Array(10).fill([rows[0], null, null, rows[1]]).flat()
    expect(await Promise.all(calls)).toEqual(expected)
  })
})

test('a client follows a tenant that moves', async () => {
  const owner = await makeOwner({ isolation: 'schema' })
  const prisma = tenantClient(owner.tenant, { write: true })
  await addRow('before')(prisma)
  valueOf(await moveTenant(owner, { isolation: 'pooled' }))
  await addRow('after')(prisma)
  expect((await namesIn(owner.tenant)).sort()).toEqual(['after', 'before'])
})
