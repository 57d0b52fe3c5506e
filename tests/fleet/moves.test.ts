import { setTimeout as sleep } from 'node:timers/promises'
import pg from 'pg'
import { beforeAll, expect, onTestFinished, vi } from 'vitest'
import { showTenant } from '@/cli/operate'
import { lifecycleHooks } from '@/config/lifecycle'
import { isUnavailable } from '@/lib/terrace/foundation/core/unavailable'
import { control, controlPool } from '@/lib/terrace/foundation/db/control'
import { isLocked } from '@/lib/terrace/foundation/db/locks'
import { asOwner } from '@/lib/terrace/foundation/db/owner'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import { addToOutbox } from '@/lib/terrace/kernel/jobs/outbox'
import { assignPlan } from '@/lib/terrace/management/console/manage-tenants'
import { addShard } from '@/lib/terrace/management/console/shards'
import { examine } from '@/lib/terrace/management/doctor/examine'
import { moveLock } from '@/lib/terrace/management/moves/move'
import { relocate } from '@/lib/terrace/management/moves/relocate'
import { moveTenant, resumeMoves } from '@/lib/terrace/management/moves/run-move'
import { createTenant } from '@/lib/terrace/management/provisioning/create-tenant'
import { addFarServer, unique } from '@/tests/support/database'
import { runDoomed } from '@/tests/support/doomed'
import {
  codesOf,
  fresh,
  makeOwner,
  operate,
  tenantWanted,
  valueOf,
} from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import {
  addManyRows,
  addNamed,
  addRow,
  allRowsIn,
  namesIn,
  TRACKING_LEFT,
} from '@/tests/support/rows'
import { test } from '@/tests/support/stripe/provider-fixture'

const { sql } = setUpInstallation()
let neighbours

beforeAll(async () => {
  await addFarServer()
  await operate(addShard, { name: 'far', server: 'far', database: unique('far') })
  neighbours = []
  for (const shard of ['main', 'far']) {
    const { tenant } = await makeOwner({
      isolation: 'pooled',
      shard,
      populate: addManyRows(1),
    })
    neighbours.push(tenant)
  }
})

/** Writes and reads without pause, through a record of the tenant that is never refreshed. */
function keepBusy(stale, { mayBeRefused = false } = {}) {
  const acknowledged = []
  const faults = []
  let isRunning = true
  onTestFinished(() => void (isRunning = false))
  const repeat = async (work) => {
    while (isRunning)
      await work().then(
        () => sleep(200),
        (error) => faults.push(error.message),
      )
  }
  const write = async () => {
    const name = unique('write')
    await withTenant(stale, addRow(name)).then(
      () => acknowledged.push(name),
      (error) => (mayBeRefused && isUnavailable(error) ? undefined : Promise.reject(error)),
    )
  }
  const read = async () => {
    const expected = [...acknowledged]
    // `arrayContaining` takes quadratic time, and would soon crowd out the move.
    const found = new Set(await namesIn(stale))
    expect(expected.filter((name) => !found.has(name))).toEqual([])
  }
  const neighbour = () =>
    Promise.all(neighbours.map((each) => withTenant(each, (db) => db.storedFile.count())))
  const loops = [write, write, read, neighbour].map(repeat)

  return {
    async writesGoOn() {
      const count = acknowledged.length
      await vi.waitUntil(() => acknowledged.length > count + 2, { timeout: 20_000 })
    },
    async check() {
      await this.writesGoOn()
      isRunning = false
      await Promise.all(loops)
      expect(faults).toEqual([])
      expect((await namesIn(await fresh(stale))).sort()).toEqual(acknowledged.sort())
    },
  }
}

/** All but what `keepBusy` writes. */
const settledRowsIn = async (tenant) =>
  (await allRowsIn(tenant)).filter((row) => !row.includes('"write-'))

test(
  'a tenant goes through every pair of levels and two servers, and keeps each write once',
  { timeout: 180_000 },
  async () => {
    const owner = await makeOwner({ shard: 'main', populate: addManyRows(2) })
    const before = await Promise.all([owner.tenant, ...neighbours].map(settledRowsIn))
    expect(before[0].length).toBeGreaterThanOrEqual(60)
    const load = keepBusy(owner.tenant)
    const route = [
      'schema far',
      'pooled main',
      'pooled far',
      'database main',
      'database far',
      'schema main',
      'database far',
      'pooled far',
      'schema far',
      'pooled far',
      'schema main',
    ]
    for (const [isolation, shard] of route.map((stop) => stop.split(' '))) {
      await load.writesGoOn()
      valueOf(await moveTenant(owner, { isolation, shard }))
      expect((await fresh(owner.tenant)).placement).toMatchObject({
        isolation,
        shard: { server: shard },
      })
    }

    await load.check()
    expect(await Promise.all([owner.tenant, ...neighbours].map(settledRowsIn))).toEqual(before)
    expect(await sql('SELECT DISTINCT data_key FROM pooled.stored_files')).toHaveLength(1)
    expect(await examine()).toEqual([])
  },
)

test(
  'a mover that is killed at any step loses nothing, and is finished by a rerun or the worker',
  { timeout: 240_000 },
  async () => {
    const owner = await makeOwner({ shard: 'main', populate: addManyRows(3) })
    const load = keepBusy(owner.tenant, { mayBeRefused: true })
    const lookout = `${resumeMoves.name}:${owner.tenant.id}`
    for (const [index, step] of [
      'build',
      'copy',
      'rows',
      'verify',
      'catchUp',
      'freeze',
      'switch',
      'clear',
    ].entries()) {
      await sql('SELECT graphile_worker.remove_job($1)', [lookout])
      const wish = {
        isolation: ['database', 'pooled', 'schema'][index % 3],
        shard: index % 2 ? 'main' : 'far',
      }
      expect(await runDoomed('move', owner.tenant.id, JSON.stringify(wish), step)).toBe('SIGKILL')

      await expect.poll(() => isLocked(controlPool(), moveLock(owner.tenant.id))).toBe(false)
      expect((await showTenant(owner.tenant.slug)).text).toContain('Interrupted')
      expect(
        await sql('SELECT FROM graphile_worker.jobs WHERE key = $1', [lookout]),
        step,
      ).toHaveLength(Number(['freeze', 'switch', 'clear'].includes(step)))
      await (index % 2 ? resumeMoves.run() : moveTenant(owner, wish).then(valueOf))
      expect((await fresh(owner.tenant)).placement, step).toMatchObject({
        isolation: wish.isolation,
        shard: { server: wish.shard },
      })
      await load.writesGoOn()
      for (const shard of await control().shard.findMany({ where: { dedicated: false } }))
        expect((await asOwner(shard, (each) => each.query(TRACKING_LEFT))).rows, step).toEqual([])
    }
    await load.check()
    expect(await examine()).toEqual([])
  },
)

test('a copy that differs is undone, and the tenant stays writable', async () => {
  const owner = await makeOwner({ shard: 'main', populate: addManyRows(4) })
  const onStep = async (step) => {
    if (step !== 'copy') return
    const [{ to_schema }] = await sql('SELECT to_schema FROM control.moves')
    const shard = await control().shard.findUnique({ where: { name: 'far' } })
    await asOwner(shard, (far) =>
      far.query(`ALTER TABLE ${to_schema}.stored_files ALTER created_at TYPE timestamptz(0)`),
    )
  }
  const moved = await moveTenant(owner, { shard: 'far' }, { onStep })

  expect(describeProblems(moved.problems)).toMatch(/copy of stored_files differs/)
  expect((await fresh(owner.tenant)).placement.shard.name).toBe('main')
  valueOf(await addNamed(owner, 'Still here'))
  expect(await examine()).toEqual([])
})

test('a hook that throws cancels the move', async () => {
  const owner = await makeOwner({ shard: 'main' })
  lifecycleHooks.push({ name: 'veto', moved: () => Promise.reject(new Error('No')) })
  onTestFinished(() => void lifecycleHooks.pop())

  expect(codesOf(await moveTenant(owner, { isolation: 'database' }))).toEqual(['move.failed'])
  expect(
    await sql('SELECT FROM control.shards WHERE reserved_for = $1', [owner.tenant.id]),
  ).toEqual([])
  expect(await examine()).toEqual([])
})

test('a database is dropped although the app idles in it, beside a process that the owner may not end', async () => {
  const owner = await makeOwner({ isolation: 'database', shard: 'main' })
  const { database } = owner.tenant.placement.shard
  const connectAs = async (url) => {
    const client = new pg.Client(new URL(`/${database}`, url).href).on('error', () => undefined)
    onTestFinished(() => client.end())
    await client.connect()
    return client
  }
  await connectAs(process.env.DATABASE_URL)
  const vacuum = await connectAs(process.env.TEST_SUPERUSER_URL)
  const moving = moveTenant(owner, { isolation: 'pooled' })

  const waiting = 'SELECT FROM pg_stat_activity WHERE query = $1'
  const drop = `DROP DATABASE IF EXISTS "${database}"`
  await vi.waitUntil(async () => (await sql(waiting, [drop])).length, { timeout: 50_000 })
  await vacuum.end()
  valueOf(await moving)
})

test('a job that waits in the outbox of a database that is left still reaches the queue', async () => {
  const owner = await makeOwner({ isolation: 'database' })
  await withTenant(owner.tenant, (db) => addToOutbox(db, { name: 'left.behind' }, null))
  valueOf(await moveTenant(owner, { isolation: 'schema' }))
  expect(
    await sql("SELECT FROM graphile_worker.jobs WHERE task_identifier = 'left.behind'"),
  ).toHaveLength(1)
})

test('a change of plan moves the tenant, and its sub-tenants with it', async () => {
  const { tenant } = await makeOwner({ shard: 'main' })
  const child = valueOf(await createTenant(tenantWanted({ parentId: tenant.id })))
  const changeTo = async (plan) => {
    await operate(assignPlan, { slug: tenant.slug, plan })
    const taken = await sql(
      "DELETE FROM graphile_worker._private_jobs WHERE payload::text LIKE '%was%' RETURNING payload",
    )
    for (const { payload } of taken) await relocate.run(payload.payload)
    return [(await fresh(tenant)).placement, (await fresh(child)).placement]
  }

  const [own, beside] = await changeTo('enterprise')
  expect([own.isolation, beside.isolation, beside.shard]).toEqual(['database', 'schema', own.shard])
  for (const placement of await changeTo('free'))
    expect(placement).toMatchObject({ isolation: 'schema', shard: { name: 'main' } })
  expect(await sql('SELECT FROM pg_database WHERE datname = $1', [own.shard.database])).toEqual([])
})
