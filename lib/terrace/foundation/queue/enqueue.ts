import { randomUUID } from 'node:crypto'
import { control, type ControlDb } from '@/lib/terrace/foundation/db/control'
import type { Envelope, Job } from './job'
import { noteQueued } from './on-queued'

// Jobs are scheduled fairly: a job's priority falls with its tenant's backlog, so one tenant does not
// delay the others. Jobs with no tenant, like a sign-in code, come first.

/** With the queue's growing pauses, the last attempt comes about a day after the first. */
export const MAX_ATTEMPTS = 14

const LONGEST_BACKLOG = 1000

/** Nobody waits for a scheduled job. */
const SCHEDULED = 50

/** A job with a `key` replaces one with the same key that has not started. */
export async function addJob(
  db: ControlDb,
  name: string,
  envelope: Envelope,
  key?: string,
  runAt?: Date,
): Promise<void> {
  if (envelope.tenantId)
    return addTenantJobs(db, envelope.tenantId, [{ name, payload: envelope.payload, runAt }])
  noteQueued()
  await db.$executeRaw`
    SELECT FROM graphile_worker.add_job(${name}, ${JSON.stringify(envelope)}::json,
      max_attempts => ${MAX_ATTEMPTS}::int, job_key => ${key ?? null}::text, run_at => ${runAt ?? null}::timestamptz)`
}

/** Their keys begin with the tenant's id, so that its backlog can be counted from an index. */
export async function addTenantJobs(
  db: ControlDb,
  tenantId: string,
  jobs: { name: string; payload: unknown; runAt?: Date }[],
): Promise<void> {
  const listed = jobs.map(({ name, payload, runAt }) => ({
    name,
    runAt,
    key: `${tenantId}:${randomUUID()}`,
    envelope: { payload, tenantId },
  }))
  const [first, last] = ['0', 'f'].map((digit) => `${tenantId}:${tenantId.replace(/\w/g, digit)}`)
  noteQueued()
  await db.$executeRaw`
    WITH backlog AS (
      SELECT count(*) FROM (
        SELECT FROM graphile_worker.jobs WHERE key BETWEEN ${first} AND ${last} LIMIT ${LONGEST_BACKLOG}) waiting)
    SELECT FROM graphile_worker.add_jobs(ARRAY(
      SELECT (job ->> 'name', job -> 'envelope', NULL, (job ->> 'runAt')::timestamptz, ${MAX_ATTEMPTS}::int, job ->> 'key',
        least(count + place, ${LONGEST_BACKLOG}), NULL)::graphile_worker.job_spec
      FROM backlog, json_array_elements(${JSON.stringify(listed)}::json) WITH ORDINALITY AS listed (job, place)))`
}

/** Adds a job that commits with the control-plane transaction `db`. */
export function enqueue<Payload>(
  db: ControlDb,
  job: Job<Payload>,
  payload: Payload,
  tenantId?: string,
): Promise<void> {
  return addJob(db, job.name, { payload, tenantId })
}

export function enqueueEach<Payload>(
  db: ControlDb,
  { name }: Job<Payload>,
  payloads: Payload[],
  tenantId: string,
): Promise<void> {
  return addTenantJobs(
    db,
    tenantId,
    payloads.map((payload) => ({ name, payload })),
  )
}

/** One for each open tenant, in place of one that still waits from the time before. */
export async function enqueueForAll(name: string): Promise<void> {
  await control().$executeRaw`
    SELECT FROM graphile_worker.add_jobs(ARRAY(
      SELECT (${name}::text, json_build_object('payload', NULL, 'tenantId', id), NULL, NULL, ${MAX_ATTEMPTS}::int,
        ${name}::text || ':' || id, ${SCHEDULED}::int, NULL)::graphile_worker.job_spec
      FROM control.tenants WHERE status = 'active'))`
}
