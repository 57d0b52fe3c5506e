import { describe, expect, test } from 'vitest'
import { makeOwner } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { addRow, namesIn } from '@/tests/support/rows'
import { closeShards } from './tenant-pool'
import { withTenant } from './with-tenant'

setUpInstallation()

const failing = (db) => db.$queryRaw`SELECT 1 / 0`

describe.each(['schema', 'database', 'pooled'])('$transaction in a %s unit', (isolation) => {
  async function namesAfter(work) {
    const { tenant } = await makeOwner({ isolation })
    await withTenant(tenant, work).catch((error) => expect(error.message).toBe('stop'))
    return (await namesIn(tenant)).sort()
  }

  test('undoes only its own work, in both forms and at any depth', async () => {
    const names = await namesAfter(async (db) => {
      await expect(db.$transaction([addRow('x')(db), failing(db)])).rejects.toThrow(/by zero/)
      expect(await db.$transaction([addRow('a')(db), db.storedFile.count()])).toMatchObject([{}, 1])
      await db.$transaction(async (tx) => {
        await addRow('b')(tx)
        const work = (inner) => addRow('y')(inner).then(() => failing(inner))
        await expect(tx.$transaction(work)).rejects.toThrow(/by zero/)
        await expect(tx.$transaction([addRow('z')(tx), failing(tx)])).rejects.toThrow(/by zero/)
        await tx.$transaction(addRow('c'))
      })
      await addRow('d')(db)
    })
    expect(names).toEqual(['a', 'b', 'c', 'd'])
  })

  test('fails if it swallows a failed statement, and leaves the unit usable', async () => {
    const names = await namesAfter(async (db) => {
      await addRow('a')(db)
      const work = (tx) => addRow('x')(tx).then(() => failing(tx).catch(() => undefined))
      await expect(db.$transaction(work)).rejects.toThrow(/aborted/)
      await addRow('b')(db)
    })
    expect(names).toEqual(['a', 'b'])
  })

  test('commits nothing of a unit that fails afterwards', async () => {
    const names = await namesAfter(async (db) => {
      await db.$transaction([addRow('x')(db)])
      await db.$transaction(async (tx) => {
        await tx.$transaction((inner) => failing(inner).catch(() => 0)).catch(() => 0)
      })
      throw new Error('stop')
    })
    expect(names).toEqual([])
  })
})

describe('savepoints that overlap', () => {
  const twice = (start) => Promise.all([start(), start()])

  test('leave no way into the next unit on that connection', async () => {
    const [{ tenant }, { tenant: next }] = [await makeOwner(), await makeOwner()]
    await closeShards()
    const left = []
    const keep = (tx) => new Promise(() => left.push(tx))
    const work = async (db) => {
      await addRow('lost')(db)
      await twice(() => db.$transaction((tx) => tx.$transaction(keep)))
    }
    await expect(withTenant(tenant, work)).rejects.toThrow(/nested/)

    await withTenant(next, async () => {
      await expect.poll(() => left.length).toBeGreaterThan(0)
      for (const tx of left) await expect(addRow('stray')(tx)).rejects.toThrow(/transaction/i)
    })
    expect([await namesIn(tenant), await namesIn(next)]).toEqual([[], []])
  })

  test.each([
    ['run side by side', (db) => twice(() => db.$transaction(async () => 1))],
    ['are not awaited', (db) => void db.$transaction(async () => 1).catch(() => undefined)],
    ['give way to a raw COMMIT', (db) => db.$executeRawUnsafe('COMMIT')],
  ])('commit nothing of a unit that fails because they %s', async (_, misuse) => {
    const { tenant } = await makeOwner()
    const succeeded = []
    for (const name of 'abcdefgh') {
      const work = (db) => addRow(name)(db).then(() => misuse(db))
      await withTenant(tenant, work).then(
        () => succeeded.push(name),
        () => undefined,
      )
    }
    expect(succeeded.length).toBeLessThan(8)
    expect((await namesIn(tenant)).sort()).toEqual(succeeded)
  })
})
