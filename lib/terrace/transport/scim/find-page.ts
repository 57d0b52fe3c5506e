import { control } from '@/lib/terrace/foundation/db/control'
import { bindFilter } from './filter/bind-filter'
import { parseFilter } from './filter/parse-filter'
import { named, type Place, type Places, toSql } from './filter/to-sql'
import { findPath } from './paths'
import { badRequest } from './refusal'
import type { ResourceType } from './schemas'
import { fieldOf, type Fields } from './values'

export const MAX_COUNT = 200
const DEFAULT_COUNT = 100

/** Its places call the table `r`. */
export type Table = {
  type: ResourceType
  name: 'members' | 'groups'
  id: 'public_id' | 'id'
  places: Places
}

export type Page = { ids: string[]; total: number; startIndex: number }

function commonPlaces({ type: { schema, extensions }, id: column }: Table): Record<string, Place> {
  const urns = [
    `'${schema.id}'`,
    ...extensions.map(({ id }) => `CASE WHEN r.attributes->'${id}' IS NOT NULL THEN '${id}' END`),
  ]
  const meta = named({
    resourceType: { value: `'${schema.name}'` },
    created: { value: 'r.created_at' },
    lastModified: { value: 'r.updated_at' },
  })
  return {
    schemas: { value: 'urn', rows: `unnest(ARRAY[${urns.join()}]) AS urn WHERE urn IS NOT NULL` },
    id: { value: `r.${column}`, holds: 'uuid' },
    externalId: { value: 'r.external_id' },
    displayName: { value: 'r.name' },
    meta: { value: 'r.id', parts: meta },
  }
}

/** RFC 7644 takes a number that is out of range as the nearest that is in it. */
function readNumber(query: Fields, name: string, min: number, max: number): number | undefined {
  const sent = fieldOf(query, name)
  if (sent === undefined) return undefined
  const value = typeof sent === 'string' && /^-?\d+$/.test(sent) ? Number(sent) : sent
  if (typeof value !== 'number' || Math.trunc(value) !== value)
    throw badRequest('invalidValue', `${name} must be a whole number.`)
  return Math.min(Math.max(value, min), max)
}

/** Oldest first, so that those who are added while a client pages move nobody. */
export async function findPage(tenantId: string, table: Table, query: Fields): Promise<Page> {
  const startIndex = readNumber(query, 'startIndex', 1, 2 ** 31 - 1) ?? 1
  const count = readNumber(query, 'count', 0, MAX_COUNT) ?? DEFAULT_COUNT
  const filter = fieldOf(query, 'filter') ?? ''
  if (typeof filter !== 'string') throw badRequest('invalidFilter', 'A filter must be text.')

  const values: unknown[] = [tenantId, count, startIndex - 1]
  const condition = filter && bindFilter(parseFilter(filter), (text) => findPath(table.type, text))
  const places = named(commonPlaces(table), table.places)
  const where = condition ? toSql(condition, places, (value) => `$${values.push(value)}`) : 'true'

  const [page] = await control().$queryRawUnsafe<Omit<Page, 'startIndex'>[]>(
    `WITH found AS (
       SELECT r.id, r.${table.id} AS shown, r.created_at FROM control.${table.name} r WHERE r.tenant_id = $1::uuid AND ${where})
     SELECT (SELECT count(*)::int FROM found) AS total,
       ARRAY(SELECT shown::text FROM found ORDER BY created_at, found.id LIMIT $2::int OFFSET $3::int) AS ids`,
    ...values,
  )
  return { ids: [], total: 0, ...page, startIndex }
}
