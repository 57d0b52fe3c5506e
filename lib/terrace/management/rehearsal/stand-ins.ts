// A rehearsal works in throwaway databases on the tenant's own server. Extensions, shared tables,
// Terrace's own schema, locks and notifications all belong to a database, so none reaches a shard.
import { randomBytes } from 'node:crypto'
import { log } from '@/lib/terrace/foundation/core/log'
import { installationName } from '@/lib/terrace/foundation/db/installation'
import { asOwner, currentRole, quoteName } from '@/lib/terrace/foundation/db/owner'
import type { Shard } from '@/lib/terrace/foundation/db/placement'
import { tenantLogin } from '@/lib/terrace/foundation/db/tenant-login'
import { serverVariable } from '@/lib/terrace/foundation/env'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { templateFor } from '@/lib/terrace/tenancy/migrations/extensions'
import { prepareDatabase } from '@/lib/terrace/tenancy/migrations/prepare-shard'
import { dropDatabase } from '@/lib/terrace/tenancy/shards/dedicated-database'
import { lacksCreateDb } from '@/lib/terrace/tenancy/shards/shards'

/** It holds one tenant's copy at a time, and is used again because dropping it forces a checkpoint. */
export type StandIn = Shard & {
  /** The shard whose shared tables it still has, unchanged. */
  sharesWith?: string
}

export type BorrowStandIn = <T>(shard: Shard, work: (standIn: StandIn) => Promise<T>) => Promise<T>

export const standInPrefix = async (): Promise<string> => `${await installationName()}_rehearsal_`

/** It decides what `lower()` does, and so what is a duplicate. Two columns differ between versions. */
const LOCALE = `
  SELECT format('LC_COLLATE %L LC_CTYPE %L LOCALE_PROVIDER ', datcollate, datctype) || CASE datlocprovider
    WHEN 'i' THEN format('icu ICU_LOCALE %L', coalesce(fields ->> 'datlocale', fields ->> 'daticulocale'))
    WHEN 'b' THEN format('builtin BUILTIN_LOCALE %L', fields ->> 'datlocale') ELSE 'libc' END AS clause
  FROM pg_database d, to_json(d) AS fields WHERE datname = coalesce($1, current_database())`

async function localeOf({ database, ...shard }: Shard): Promise<string> {
  const { rows } = await asOwner({ ...shard, database: null }, (sql) =>
    sql.query<{ clause: string }>(LOCALE, [database]),
  )
  return rows[0]?.clause ?? ''
}

async function create(standIn: StandIn, locale: string, extensions: string[]): Promise<StandIn> {
  const database = quoteName(standIn.name)
  await asOwner({ ...standIn, database: null }, async (sql) => {
    const template = await templateFor(sql, extensions)
    // Only template0 can be copied into another locale.
    await sql.query(
      `CREATE DATABASE ${database} TEMPLATE ${template} ENCODING 'UTF8' ${template === 'template0' ? locale : ''}`,
    )
    await sql.query(`REVOKE ALL ON DATABASE ${database} FROM PUBLIC`)
  })
  const login = await tenantLogin(standIn)
  await asOwner(standIn, (sql) => prepareDatabase(sql, login))
  return standIn
}

/** What cannot be dropped now is left to leftovers.ts, and must not cost the report. */
const drop = (standIn: StandIn): Promise<void> =>
  dropDatabase(standIn).catch((err: unknown) =>
    log().warn({ err, database: standIn.name }, "A rehearsal's database could not be dropped yet"),
  )

/** Lends as many as `work` needs at once. When it ends they are dropped, even if still in use. */
export async function withStandIns<T>(
  server: string,
  extensions: string[],
  work: (borrow: BorrowStandIn) => Promise<T>,
): Promise<T> {
  const run = `${await standInPrefix()}${randomBytes(6).toString('hex')}`
  const home = { name: run, server, database: null }
  const made = new Map<StandIn, Promise<unknown>>()
  const idle = new Map<string, StandIn[]>()
  const locales = new Map<string, string>()
  let refusal: Error | undefined

  function open(locale: string): Promise<StandIn> {
    const name = `${run}_${made.size}`
    const standIn = { name, server, database: name }
    const creation = create(standIn, locale, extensions)
    made.set(standIn, creation)
    return creation.catch((error: Error) => {
      throw (refusal = error) // Or each tenant would leave one half made.
    })
  }

  const borrow: BorrowStandIn = async (shard, task) => {
    const locale = locales.get(shard.name) ?? (await localeOf(shard))
    locales.set(shard.name, locale)
    if (refusal) throw refusal
    const standIn = idle.get(locale)?.pop() ?? (await open(locale))
    const result = await task(standIn).catch(async (error: unknown) => {
      await drop(standIn) // Nobody knows what it still holds.
      throw error
    })
    idle.set(locale, [...(idle.get(locale) ?? []), standIn])
    return result
  }

  return asOwner(home, async (sql) => {
    if (await lacksCreateDb(home)) {
      throw new SetupError(
        `The login in ${serverVariable(server)} needs CREATEDB, to make a database for the copies. ` +
          `As an administrator, run: ALTER ROLE ${quoteName(await currentRole(sql))} CREATEDB`,
      )
    }
    // This connection shows that the rehearsal is alive: see leftovers.ts.
    await sql.query('SELECT set_config(key, value, false) FROM json_each_text($1)', [
      { application_name: run, idle_session_timeout: '0', tcp_keepalives_idle: '60' },
    ])
    try {
      return await work(borrow)
    } finally {
      refusal = new Error('The rehearsal has ended.')
      await Promise.allSettled(made.values())
      await Promise.all([...made.keys()].map(drop))
    }
  })
}
