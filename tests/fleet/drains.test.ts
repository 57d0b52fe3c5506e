import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { expect, onTestFinished, vi } from 'vitest'
import { cancelDrain, drain } from '@/cli/drain'
import { move } from '@/cli/move'
import { moveDisplay } from '@/cli/move-display'
import { showTenant } from '@/cli/operate'
import { lifecycleHooks } from '@/config/lifecycle'
import { control } from '@/lib/terrace/foundation/db/control'
import { asOwner } from '@/lib/terrace/foundation/db/owner'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import { systemOperator } from '@/lib/terrace/kernel/access/operators'
import {
  pauseTenant,
  queueMove,
  removeTenant,
} from '@/lib/terrace/management/console/manage-tenants'
import { cancelMove, queueDrain, stopDrain } from '@/lib/terrace/management/console/moves'
import { addShard, changeShard, removeShard } from '@/lib/terrace/management/console/shards'
import { examine } from '@/lib/terrace/management/doctor/examine'
import { withMoveLock } from '@/lib/terrace/management/moves/move'
import { relocate } from '@/lib/terrace/management/moves/relocate'
import { resumeDrains, runDrain } from '@/lib/terrace/management/moves/run-drain'
import { moveTenant, resumeMoves } from '@/lib/terrace/management/moves/run-move'
import { createTenant } from '@/lib/terrace/management/provisioning/create-tenant'
import { bundled } from '@/tests/support/bundle'
import { unique } from '@/tests/support/database'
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
import { addNamed, addRow, namesIn } from '@/tests/support/rows'
import { test } from '@/tests/support/stripe/provider-fixture'

// The tests run in order: they fill the shard `old`, and in the end drain and remove it.

const { sql } = setUpInstallation()
const owners = []

const attempt = (operation, input) => operation(systemOperator(), input)
const shardOf = async ({ tenant }) => (await fresh(tenant)).placement.shard.name
const stepOf = async ({ tenant }) => (await showTenant(tenant.slug)).json.move?.step
const cancel = ({ tenant }) => attempt(cancelMove, { slug: tenant.slug })

async function addOwner(wish = {}) {
  const owner = await makeOwner({
    isolation: 'pooled',
    shard: 'old',
    populate: addRow('Kept'),
    ...wish,
  })
  owners.push(owner)
  return owner
}

function whileBuilding(moved) {
  lifecycleHooks.push({ name: 'test', moved })
  onTestFinished(() => void lifecycleHooks.pop())
}

function sayYes() {
  vi.spyOn(process, 'argv', 'get').mockReturnValue(['--yes'])
  vi.spyOn(process.stderr, 'write').mockReturnValue(true)
  onTestFinished(() => void vi.restoreAllMocks())
}

// The commands run in this process, whose signals are not theirs to handle.
vi.mock('@/lib/terrace/foundation/core/on-interrupt')

test('a move that is cancelled at any step before the switch leaves the tenant writable where it was', async () => {
  await operate(addShard, { name: 'old', database: unique('old') })
  const owner = await addOwner()
  const seen = []
  const steps = ['build', 'copy', 'catchUp', 'freeze', 'switch']
  for (const fatal of steps) {
    async function onStep(step) {
      if (step !== fatal) return
      seen.push(await stepOf(owner))
      valueOf(await cancel(owner))
      expect(await stepOf(owner)).toBe('cancelling')
    }
    const moved = await moveTenant(owner, { shard: 'main' }, { onStep })
    expect([codesOf(moved), await stepOf(owner), await shardOf(owner)], fatal).toEqual([
      ['move.cancelled'],
      'cancelled',
      'old',
    ])
    valueOf(await addNamed(owner, fatal))
  }
  expect(seen).toEqual(steps)
  expect(await sql('SELECT FROM pooled.stored_files')).toEqual([])
  expect(
    await sql("SELECT FROM control.audit_events WHERE action = 'workspace.moveCancelled'"),
  ).toHaveLength(seen.length)
})

test('past the switch it is too late to cancel', async () => {
  const owner = await addOwner({ shard: 'main' })
  let refusal
  const onStep = async (step) => step === 'clear' && (refusal = await cancel(owner))
  valueOf(await moveTenant(owner, { shard: 'old' }, { onStep }))
  expect([codesOf(refusal), codesOf(await cancel(owner)), await shardOf(owner)]).toEqual([
    ['move.tooLate'],
    ['move.none'],
    'old',
  ])
})

test('a queued move is cancelled at once and gives its room back, even while the tenant is held', async () => {
  const [{ tenant }] = owners
  await operate(queueMove, { slug: tenant.slug, isolation: 'database' })
  const { json } = await withMoveLock(tenant.id, () => move(tenant.slug, { cancel: true }))
  await resumeMoves.run()
  expect(json.move).toMatchObject({ step: 'cancelled', error: null })
  expect(await control().shard.count({ where: { dedicated: true } })).toBe(0)
  expect(await shardOf({ tenant })).toBe('old')
})

test('the move of a mover that died while the tenant was frozen is undone by cancelling it', async () => {
  const [owner] = owners
  await runDoomed('move', owner.tenant.id, JSON.stringify({ shard: 'main' }), 'switch')
  const { json } = await move(owner.tenant.slug, { cancel: true })
  expect(json).toMatchObject({ shard: 'old', move: { step: 'cancelled' } })
  valueOf(await addNamed(owner, 'Thawed'))
  expect(await sql('SELECT FROM pooled.stored_files')).toEqual([])
})

test('Ctrl-C cancels the move, and prints one JSON value', async () => {
  const [owner] = owners
  const { shard } = (await fresh(owner.tenant)).placement
  const output = { stdout: '', stderr: '' }
  const args = ['tenant', 'move', owner.tenant.slug, '--shard', 'main', '--json']
  const [code] = await asOwner(shard, async (old) => {
    // Holds the move up until it has been cancelled.
    await old.query('BEGIN; LOCK pooled.stored_files')
    const child = spawn(process.execPath, [...bundled('cli/main.ts'), ...args])
    onTestFinished(() => void child.kill('SIGKILL'))
    for (const name in output) child[name].on('data', (text) => (output[name] += text))
    await vi.waitUntil(() => output.stderr.includes('[build]'), { timeout: 60_000 })
    child.kill('SIGINT')
    await vi.waitUntil(async () => (await stepOf(owner)).startsWith('cancel'), { timeout: 60_000 })
    const closed = once(child, 'close')
    await old.query('COMMIT')
    return closed
  })
  expect([code, JSON.parse(output.stdout).error]).toEqual([
    1,
    expect.stringContaining('was cancelled'),
  ])
  expect([await stepOf(owner), await shardOf(owner)]).toEqual(['cancelled', 'old'])
})

test('a relocation whose move is cancelled is not retried', async () => {
  const [owner] = owners
  whileBuilding(() => cancel(owner).then(valueOf))
  await relocate.run({ tenantId: owner.tenant.id, was: 'pooled' })
  expect(await stepOf(owner)).toBe('cancelled')
})

test('a drain that could not finish is refused with its cause, and changes nothing', async () => {
  const { tenant } = await addOwner({ isolation: 'schema' })
  await addOwner({ isolation: 'schema', parentId: tenant.id })
  const refusal = async (wish = {}) =>
    describeProblems((await attempt(queueDrain, { name: 'old', ...wish })).problems)

  await operate(changeShard, { name: 'main', capacity: 1 })
  expect(await refusal()).toMatch(
    `no other shard has room for 1 tenant (${owners.at(-1).tenant.slug})`,
  )
  expect(await refusal({ to: 'main' })).toMatch('main has no room for 1 tenant')
  expect(await refusal({ to: 'old' })).toMatch('Choose another shard')
  expect(await refusal({ to: 'mian' })).toMatch('no shard called mian')
  await operate(changeShard, { name: 'main', capacity: 100 })
  await operate(changeShard, { name: 'old', region: 'eu' })
  expect(await refusal()).toMatch('no other shard in the region eu has room for 4 tenants')
  await operate(changeShard, { name: 'main', region: 'eu' })

  expect(await sql("SELECT capacity FROM control.shards WHERE name = 'old'")).toEqual([
    { capacity: null },
  ])
  expect(await control().drain.count()).toBe(0)
})

test('a drain that is stopped cancels its move, starts no more, and leaves the shard closed', async () => {
  await operate(queueDrain, { name: 'old', concurrency: 1 })
  expect(codesOf(await attempt(changeShard, { name: 'old', capacity: 5 }))).toEqual([
    'drain.keepsClosed',
  ])
  whileBuilding(() => operate(stopDrain, { name: 'old' }))
  const outcomes = []
  await runDrain('old', { onDone: (_, moved) => outcomes.push(codesOf(moved)) })

  expect(outcomes).toEqual([['move.cancelled']])
  expect(await Promise.all(owners.map(shardOf))).toEqual(owners.map(() => 'old'))
  expect(codesOf(await createTenant(tenantWanted({ shard: 'old' })))).toEqual(['shard.full'])
  await expect(cancelDrain('old')).rejects.toThrow('is not being drained')
})

test('the worker tries each tenant once, and comes back for one that was held', async () => {
  const tried = []
  whileBuilding(({ id }) => {
    tried.push(id)
    throw new Error('Not now')
  })
  const [held, ...others] = owners.map(({ tenant }) => tenant.id)
  await operate(queueDrain, { name: 'old', concurrency: 1 })
  await withMoveLock(held, () => resumeDrains.run(null))
  await resumeDrains.run(null)
  expect([tried, await control().drain.count()]).toEqual([[...others, held], 0])
})

test(
  'a drain moves every tenant, goes on past one that fails, and takes that one when run again',
  { timeout: 120_000 },
  async () => {
    const [stubborn, paused, parent] = owners
    await operate(pauseTenant, { slug: paused.tenant.slug })
    await operate(removeTenant, { slug: parent.tenant.slug })
    // It was killed past the switch, so it is on `main` and has still to be cleared from `old`.
    await runDoomed('move', paused.tenant.id, JSON.stringify({ shard: 'main' }), 'clear')
    let [isStubborn, tries] = [true, 0]
    whileBuilding(async ({ id }) => {
      if (id === stubborn.tenant.id && isStubborn && ++tries) throw new Error('Not now')
    })

    // A sign-up has its place on the shard as it closes, and finishes only after that.
    await operate(changeShard, { name: 'old', capacity: 100 })
    sayYes()
    let draining
    await addOwner({
      async load() {
        draining = drain({ name: 'old', concurrency: 3 })
        await vi.waitUntil(() => control().drain.count(), { timeout: 20_000 })
      },
    })
    const { json, failed } = await draining
    await resumeDrains.run(null)
    expect([failed, tries, json.moved.length]).toEqual([true, 1, 4])
    expect(json.left).toEqual([
      { slug: stubborn.tenant.slug, error: expect.stringContaining('The move failed') },
    ])

    isStubborn = false
    expect(await drain({ name: 'old', to: 'main', concurrency: 3 })).toMatchObject({
      failed: false,
      json: { moved: [{ slug: stubborn.tenant.slug, shard: 'main' }], left: [] },
    })
    for (const { tenant } of owners) {
      const now = await fresh(tenant)
      expect(now.placement).toMatchObject({
        isolation: tenant.placement.isolation,
        shard: { name: 'main' },
      })
      expect(await namesIn(now)).toContain('Kept')
    }
    expect(await examine()).toEqual([])
    await operate(removeShard, { name: 'old' })
  },
)

test('a log gets a line for each step, tenth and round, and a terminal one bar for each move', () => {
  function shown(screen) {
    let text = ''
    const watcher = moveDisplay({}, { ...screen, write: (more) => (text += more) }).watch('acme')
    watcher.onStep('copy')
    for (const rows of [10, 20, 1500, 1501]) watcher.onRows(rows, 2000)
    watcher.onStep('catchUp')
    watcher.onBehind(7)
    return text
  }
  expect(shown({}).trim().split('\n')).toEqual([
    'acme [copy] Copying rows',
    'acme [copy] Copied 1,500 of 2,000 rows',
    'acme [catchUp] Catching up',
    'acme [catchUp] Catching up: 7 changes behind',
  ])
  const frames = shown({ isTTY: true, columns: 60 }).split('\r\x1b[1A\x1b[J')
  expect(frames).toHaveLength(7)
  expect(frames.at(-1)).toMatch(/^█+░+ acme: Catching up: 7 changes behind\n$/)
})
