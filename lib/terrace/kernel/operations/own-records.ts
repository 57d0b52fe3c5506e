import type { Models } from '@/lib/terrace/foundation/db/with-tenant'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import type { Rights } from '@/lib/terrace/kernel/access/caller'
import type { Permission } from '@/lib/terrace/kernel/access/permissions'
import type { ReadContext } from './tenant-operation'

type Where<Model extends Models.ModelName> = NonNullable<
  Models.TypeMap['model'][Model]['operations']['count']['args']['where']
>

type Rule<Model extends Models.ModelName> = {
  model: Model
  /** Whoever has this permission reaches every record. */
  unless: Permission
  where: (memberId: string) => Where<Model>
}

export type OwnRecords<Model extends Models.ModelName> = {
  /** A filter for the records that the caller may reach. Put it in an `AND`. */
  where: (context: Rights) => Where<Model>
  /** Fails with `notFound` if there is no such record, and with `forbidden` if it is someone else's. */
  check: (context: ReadContext, record: Where<Model>) => Promise<Result>
}

/** For a caller who is no member. Prisma would read `undefined` as no filter at all. */
const NOBODY = '00000000-0000-0000-0000-000000000000'

/** Narrows permissions to the records that are the caller's own. */
export function ownRecords<Model extends Models.ModelName>(rule: Rule<Model>): OwnRecords<Model> {
  const delegate = rule.model.charAt(0).toLowerCase() + rule.model.slice(1)
  const where = ({ actor, can }: Rights): Where<Model> =>
    can(rule.unless) ? {} : rule.where(actor.memberId ?? NOBODY)

  return {
    where,
    async check(context, record) {
      const values = Object.values(record)
      if (values.length === 0 || values.includes(undefined))
        throw new Error(`The filter names no ${rule.model}, so any record would pass the check`)

      const table = Reflect.get(context.db, delegate) as {
        count: (args: object) => Promise<number>
      }
      const count = (...filters: object[]): Promise<number> =>
        table.count({ where: { AND: filters } })
      const found = await count(record)
      if (found === 0) return fail('notFound')
      return context.can(rule.unless) || (await count(record, where(context))) === found
        ? ok()
        : fail('forbidden', { permission: rule.unless })
    },
  }
}
