import { randomUUID } from 'node:crypto'
import { z } from 'zod'
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { control, type ControlDb, withControl } from '@/lib/terrace/foundation/db/control'
import { isLocked, lockSession } from '@/lib/terrace/foundation/db/locks'
import { answers } from '@/lib/terrace/foundation/db/outages'
import { asOwner, mainShard } from '@/lib/terrace/foundation/db/owner'
import type { Shard } from '@/lib/terrace/foundation/db/placement'
import { MAIN_SERVER, serverNames, serverVariable } from '@/lib/terrace/foundation/env'
import { choicesOf } from '@/lib/terrace/foundation/input/choices'
import { line, noInput, optional } from '@/lib/terrace/foundation/input/fields'
import { problem } from '@/lib/terrace/foundation/input/parse-input'
import { fail, failField, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { commitIfOk } from '@/lib/terrace/foundation/results/roll-back'
import { recordInControl } from '@/lib/terrace/kernel/audit/record'
import { namedTenant, operatorOperation } from '@/lib/terrace/kernel/operations/operator-operation'
import { dropAbandonedCopies } from '@/lib/terrace/management/rehearsal/leftovers'
import { countOccupants, createDatabase } from '@/lib/terrace/tenancy/shards/dedicated-database'
import {
  lockCapacity,
  readShards,
  type ShardLoad,
  unknownShard,
} from '@/lib/terrace/tenancy/shards/shards'
import { findTenants } from '@/lib/terrace/tenancy/tenants/tenant'
import { branchOf } from '@/lib/terrace/tenancy/tenants/tree'

const label = z
  .string()
  .refine((text) => /^[a-z0-9][a-z0-9_-]{0,39}$/.test(text), problem('shard.badName'))

const settings = z.object({
  name: label,
  region: optional(label),
  capacity: optional(z.coerce.number().int().min(0).max(1_000_000)),
  /** The slug of the tenant whose group it is for. */
  reserve: optional(z.string()),
})

type Settings = Partial<Pick<ShardLoad, 'region' | 'reservedFor'>> & { capacity?: number | null }

async function readSettings({
  name,
  region,
  capacity,
  reserve,
}: z.output<typeof settings>): Promise<Result<Settings>> {
  const reopens = capacity !== undefined && capacity !== 0
  if (reopens && (await control().drain.count({ where: { shardName: name } })))
    return failField('capacity', 'drain.keepsClosed')
  const tenant = reserve ? await namedTenant(reserve, 'reserve') : ok()
  if (!tenant.ok) return tenant
  return ok({ region, capacity, reservedFor: reserve === null ? null : tenant.value?.id })
}

export const listShards = operatorOperation({
  permission: 'operator.read',
  input: noInput,
  async run() {
    const shards = await readShards(control())
    const owners = await findTenants({
      id: { in: shards.flatMap(({ reservedFor }) => reservedFor ?? []) },
    })
    const described = shards.map(async ({ reservedFor, ...shard }) => ({
      ...shard,
      reservedFor: owners.find(({ id }) => id === reservedFor)?.slug ?? reservedFor,
      isUp: await answers(shard).catch(() => false),
    }))
    return ok(await Promise.all(described))
  },
})

/** Two names for one database would let a move within it delete what it had just copied. */
async function twinOf(shard: Shard): Promise<Shard | undefined> {
  const mark = `shard:${randomUUID()}`
  return asOwner(shard, async (sql) => {
    await lockSession(sql, mark)
    for (const other of await control().shard.findMany({ where: { NOT: { name: shard.name } } })) {
      if (await asOwner(other, (sql) => isLocked(sql, mark)).catch(() => false)) return other
    }
    return undefined
  })
}

/** Makes the database if it is missing. Adding the same shard again changes only its settings. */
export const addShard = operatorOperation({
  permission: 'operator.manage',
  input: settings.extend({
    server: z.string().toLowerCase().default(MAIN_SERVER),
    database: line(63).refine((name) => /^[\w-]+$/.test(name), problem('shard.badDatabase')),
  }),
  async run(operator, { server, database, ...input }) {
    const { name } = input
    const shard = { name, server, database }
    if (!serverNames().includes(server))
      return failField('server', 'shard.noServer', {
        variable: serverVariable(server),
        ...choicesOf(serverNames(), server),
      })
    const known = await control().shard.findUnique({ where: { name } })
    if (known && (known.server !== server || known.database !== database))
      return failField('name', 'shard.nameTaken')
    const data = await readSettings(input)
    if (!data.ok) return data

    try {
      await createDatabase(shard)
    } catch (error) {
      return failField('database', 'shard.unusable', { reason: messageOf(error) })
    }
    const twin = await twinOf(shard)
    if (twin) return failField('database', 'shard.twin', { shard: twin.name })

    await withControl(async (db) => {
      await db.shard.upsert({
        where: { name },
        create: { ...shard, ...data.value },
        update: data.value,
      })
      await recordInControl(db, operator, 'operator.shardAdded', { name })
    })
    return ok(shard)
  },
})

export const changeShard = operatorOperation({
  permission: 'operator.manage',
  input: settings,
  async run(operator, input) {
    const { name } = input
    const data = await readSettings(input)
    if (!data.ok) return data
    return commitIfOk(withControl, async (db: ControlDb) => {
      await lockCapacity(db)
      if (!(await db.shard.count({ where: { name, dedicated: false } })))
        return unknownShard(db, name)
      const { reservedFor } = data.value
      const others =
        reservedFor &&
        (await db.tenant.count({ where: { shardName: name, NOT: branchOf(reservedFor) } }))
      if (others) return failField('reserve', 'shard.hasOthers', { count: others })

      await db.shard.update({ where: { name }, data: data.value })
      await recordInControl(db, operator, 'operator.shardChanged', { name })
      return ok()
    })
  },
})

/** Its database stays, with no tenant's rows in it. */
export const removeShard = operatorOperation({
  permission: 'operator.manage',
  input: z.object({ name: line(100) }),
  async run(operator, { name }) {
    await dropAbandonedCopies() // No sweep visits a server that has lost its last shard.
    return commitIfOk(withControl, async (db: ControlDb) => {
      if (name === mainShard.name) return fail('shard.isMain')
      await lockCapacity(db)
      const count = await countOccupants(db, name)
      if (count > 0) return fail('shard.notEmpty', { count })
      if ((await db.shard.deleteMany({ where: { name } })).count === 0)
        return unknownShard(db, name)
      await recordInControl(db, operator, 'operator.shardRemoved', { name })
      return ok()
    })
  },
})
