import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { control, controlPool } from '@/lib/terrace/foundation/db/control'
import { isLocked } from '@/lib/terrace/foundation/db/locks'
import { mainShard } from '@/lib/terrace/foundation/db/owner'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import { systemOperator } from '@/lib/terrace/kernel/access/operators'
import { stopDrain } from '@/lib/terrace/management/console/moves'
import { moveLock } from '@/lib/terrace/management/moves/move'
import { describeMove } from '@/lib/terrace/management/moves/move-progress'
import { type DrainPlan, planDrain } from '@/lib/terrace/management/moves/plan-drain'
import { drainLock, runDrain } from '@/lib/terrace/management/moves/run-drain'
import { settleCancelled } from '@/lib/terrace/management/moves/run-move'
import { type DrainWish, startDrain } from '@/lib/terrace/management/moves/start-drain'
import { occupantsOf } from '@/lib/terrace/tenancy/shards/dedicated-database'
import { findTenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { confirm } from './confirm'
import { waitingFor } from './inspect'
import { cancelOnInterrupt } from './move'
import { moveDisplay } from './move-display'
import { operate } from './operate'
import { type Report, table, valueOrExit } from './output'

const count = (tenants: number): string => `${tenants} tenant${tenants === 1 ? '' : 's'}`

async function ask({ shard, target, tenants, databasesBeside }: DrainPlan): Promise<void> {
  if (databasesBeside > 0)
    console.error(
      `Dedicated databases are on no shard, and stay: ${databasesBeside} on this server.`,
    )
  if (target && shard.region && target.region !== shard.region)
    console.error(
      `${target.name} is outside the region ${shard.region}, which the tenants will leave.`,
    )
  const where = target?.name ?? 'other shards'
  await confirm(`Close ${shard.name} to new tenants, and move ${count(tenants)} to ${where}?`)
}

type Moved = { slug: string; shard: string }

async function report(name: string, moved: Moved[], errors: Map<string, string>): Promise<Report> {
  const occupants = await control().tenant.findMany({
    where: occupantsOf(name),
    select: { slug: true, move: true },
    orderBy: { slug: 'asc' },
  })
  const left = occupants.map(({ slug, move }) => ({
    slug,
    error: errors.get(slug) ?? (move ? describeMove(move) : 'The drain ended before its turn.'),
  }))
  const next = name === mainShard.name ? '' : ` To forget it, run: shard remove ${name}`
  const outcome =
    left.length > 0
      ? `${name} stays closed, with ${count(left.length)} left. Run this again to retry.\n` +
        table(left.map(({ slug, error }) => [slug, error]))
      : `${name} is empty and closed.${next}`
  return {
    json: { name, moved, left },
    text: `Moved ${count(moved.length)}. ${outcome}`,
    failed: left.length > 0,
  }
}

export async function drain(wish: DrainWish): Promise<Report> {
  const { name, to } = wish
  const plan = valueOrExit(await planDrain(control(), name, to))
  await ask(plan)
  valueOrExit(await startDrain(systemOperator(), wish))

  const display = moveDisplay({ seconds: 5 })
  let stopping: Promise<unknown> | undefined
  cancelOnInterrupt(display, () => {
    stopping = operate(stopDrain, { name }).catch((error) => display.say(messageOf(error)))
  })
  if (await isLocked(controlPool(), drainLock(name)))
    display.say(`Waiting for another process that is draining ${name}…`)

  const moved: Moved[] = []
  const errors = new Map<string, string>()
  let turns = 0
  await runDrain(name, {
    async watch({ id, slug }) {
      if (await isLocked(controlPool(), moveLock(id))) display.say(waitingFor(slug))
      return display.watch(slug)
    },
    async onDone({ id, slug }, result) {
      const shard = (await findTenant({ id }))?.placement.shard.name
      if (!result.ok) errors.set(slug, describeProblems(result.problems))
      else if (shard) moved.push({ slug, shard })
      const outcome = errors.get(slug) ?? (shard ? `moved to ${shard}` : 'no longer exists')
      display.end(slug)
      display.say(`${++turns}/${Math.max(turns, plan.tenants)} ${slug}: ${outcome}`)
    },
  })
  await stopping
  return report(name, moved, errors)
}

export async function cancelDrain(name: string): Promise<Report> {
  for (const tenantId of await operate(stopDrain, { name })) await settleCancelled(tenantId)
  return {
    json: { name, cancelled: true },
    text: `Stopped draining ${name}. To open it again, run: shard set ${name} --capacity ""`,
  }
}
