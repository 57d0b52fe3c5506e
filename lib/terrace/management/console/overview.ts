import pMap from 'p-map'
import { DAY, fromNow } from '@/lib/terrace/foundation/core/time'
import { control } from '@/lib/terrace/foundation/db/control'
import { answers } from '@/lib/terrace/foundation/db/outages'
import { noInput } from '@/lib/terrace/foundation/input/fields'
import { ok } from '@/lib/terrace/foundation/results/result'
import { operatorOperation } from '@/lib/terrace/kernel/operations/operator-operation'
import { pauseInput, setAppPause } from '@/lib/terrace/management/maintenance/pause'
import { appDowntime } from '@/lib/terrace/tenancy/downtime/downtime'
import { readMigrations } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { whole } from '@/lib/terrace/tenancy/tenants/tenant'

const DAYS = 14

type Counted = { key: string; count: number }

async function countBy(by: 'plan' | 'isolation' | 'status'): Promise<Counted[]> {
  const rows = await control().tenant.groupBy({ by: [by], where: whole, _count: true })
  return rows.map((row) => ({ key: row[by], count: row._count })).sort((a, b) => b.count - a.count)
}

export const getOverview = operatorOperation({
  permission: 'operator.read',
  input: noInput,
  async run() {
    const db = control()
    const [{ failedJobs }] = await db.$queryRaw<[{ failedJobs: number }]>`
      SELECT count(*)::int AS "failedJobs" FROM graphile_worker.jobs WHERE last_error IS NOT NULL`
    const signUps = await db.$queryRaw<Counted[]>`
      SELECT to_char(day, 'YYYY-MM-DD') AS key, count(id)::int
      FROM generate_series(${DAYS - 1}::int, 0, -1) AS ago,
        LATERAL (SELECT (now() AT TIME ZONE 'UTC')::date - ago AS day) days
        LEFT JOIN control.tenants ON (created_at AT TIME ZONE 'UTC')::date = day
      GROUP BY day ORDER BY day`
    return ok({
      failedJobs,
      signUps,
      tenants: await db.tenant.count({ where: whole }),
      accounts: await db.account.count(),
      behind: await db.tenant.count({
        where: { ...whole, schemaVersion: { lt: readMigrations('tenant').length } },
      }),
      plans: await countBy('plan'),
      levels: await countBy('isolation'),
      moves: await db.move.findMany({
        include: { tenant: { select: { slug: true, name: true } } },
        orderBy: { createdAt: 'desc' },
        take: 20,
        where: { OR: [{ step: { not: 'failed' } }, { createdAt: { gt: fromNow(-DAY) } }] },
      }),
      maintenance: await appDowntime(),
      down: (
        await pMap(await db.shard.findMany({ distinct: 'server' }), async (shard) =>
          (await answers(shard).catch(() => false)) ? [] : shard.server,
        )
      ).flat(),
    })
  },
})

export const beginMaintenance = operatorOperation({
  permission: 'operator.manage',
  input: pauseInput,
  run: async (operator, pause) => ok(await setAppPause(operator, pause)),
})

export const endMaintenance = operatorOperation({
  permission: 'operator.manage',
  input: noInput,
  run: async (operator) => ok(await setAppPause(operator)),
})
