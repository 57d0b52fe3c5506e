import { z } from 'zod'
import { control, withControl } from '@/lib/terrace/foundation/db/control'
import { optional } from '@/lib/terrace/foundation/input/fields'
import type { Page } from '@/lib/terrace/foundation/input/paging'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { recordInControl } from '@/lib/terrace/kernel/audit/record'
import { operatorOperation } from '@/lib/terrace/kernel/operations/operator-operation'

export type FailedJob = {
  id: string
  name: string
  slug: string | null
  error: string
  attempts: number
  /** Null once it has used up its attempts. */
  nextTry: Date | null
}

const PAGE = 20
const jobId = z.string().regex(/^\d{1,18}$/)

/** The newest first. Payloads stay hidden, because they hold tenants' data. */
export const listFailedJobs = operatorOperation({
  permission: 'operator.read',
  input: z.object({ cursor: optional(jobId) }),
  async run(_, { cursor = null }): Promise<Result<Page<FailedJob>>> {
    const rows = await control().$queryRaw<FailedJob[]>`
      SELECT j.id::text, task_identifier AS name, slug, left(j.last_error, 500) AS error, j.attempts::int,
        CASE WHEN j.attempts < j.max_attempts THEN j.run_at END AS "nextTry"
      FROM graphile_worker.jobs j JOIN graphile_worker._private_jobs p USING (id)
        LEFT JOIN control.tenants t ON t.id = (payload ->> 'tenantId')::uuid
      WHERE j.last_error IS NOT NULL AND (${cursor}::bigint IS NULL OR j.id < ${cursor}::bigint)
      ORDER BY j.id DESC LIMIT ${PAGE + 1}`
    const data = rows.slice(0, PAGE)
    return ok({
      data,
      nextCursor: rows.length > PAGE ? (data.at(-1)?.id ?? null) : null,
      previousCursor: cursor ? '' : null,
    })
  },
})

export const retryJob = operatorOperation({
  permission: 'operator.manage',
  input: z.object({ id: jobId }),
  async run(_, { id }) {
    const count = await control().$executeRaw`
      SELECT FROM graphile_worker.reschedule_jobs(ARRAY[${id}::bigint], run_at => now(), attempts => 0)`
    return count > 0 ? ok() : fail('notFound')
  },
})

export const discardJob = operatorOperation({
  permission: 'operator.manage',
  input: z.object({ id: jobId }),
  run: (operator, { id }) =>
    withControl(async (db) => {
      const count =
        await db.$executeRaw`SELECT FROM graphile_worker.complete_jobs(ARRAY[${id}::bigint])`
      if (count === 0) return fail('notFound')
      await recordInControl(db, operator, 'operator.jobDiscarded', { id })
      return ok()
    }),
})
