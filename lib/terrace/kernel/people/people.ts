// Everyone whom a tenant's data can name: its members, former members, and those of the tenants
// above who have entered it.
import { control } from '@/lib/terrace/foundation/db/control'
import { escapeWildcards } from '@/lib/terrace/foundation/db/sql/search'
import { id } from '@/lib/terrace/foundation/input/fields'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'

/** Someone who has left, or is deactivated, is not active. */
export type Person = { id: string; name: string; isActive: boolean }

type MaybeId = string | null | undefined

export type Members = {
  /** These people by id, in one query. An id that this tenant does not know is left out. */
  find: (ids: Iterable<MaybeId>) => Promise<ReadonlyMap<MaybeId, Person>>
  /** Whether the id is that of a current member of this tenant. */
  isActive: (id: MaybeId) => Promise<boolean>
}

/** Only those who are active have an email address here. */
type Row = Person & { email: string | null }

/** The values of `clauses` are numbered from $3. */
function readPeople(
  { id, ancestorIds }: Tenant,
  clauses: string,
  ...values: unknown[]
): Promise<Row[]> {
  return control().$queryRawUnsafe<Row[]>(
    `SELECT id, name, email, email IS NOT NULL AS "isActive" FROM (
      SELECT public_id AS id, name, CASE WHEN is_active THEN email END AS email
      FROM control.members WHERE tenant_id = $1::uuid
      UNION ALL
      SELECT public_id, name, (
        SELECT m.email FROM control.accounts a JOIN control.members m
          ON m.account_id = a.id OR (m.account_id IS NULL AND m.email = a.email)
        WHERE a.id = n.account_id AND m.tenant_id = ANY ($2::uuid[]) AND is_active LIMIT 1)
      FROM control.non_members n WHERE tenant_id = $1::uuid
        AND NOT EXISTS (SELECT FROM control.members WHERE tenant_id = n.tenant_id AND public_id = n.public_id)
    ) people ${clauses}`,
    id,
    ancestorIds,
    ...values,
  )
}

async function withIds(tenant: Tenant, given: Iterable<MaybeId>): Promise<Row[]> {
  const ids = [...new Set(given)].flatMap((each) => id.safeParse(each).data ?? [])
  return ids.length > 0 ? readPeople(tenant, 'WHERE id = ANY ($3::uuid[])', ids) : []
}

/** Where a current member gets their mail. */
export async function emailOf(tenant: Tenant, memberId: MaybeId): Promise<string | undefined> {
  const [person] = await withIds(tenant, [memberId])
  return person?.email ?? undefined
}

export function membersOf(tenant: Tenant): Members {
  return {
    async find(ids) {
      const rows = await withIds(tenant, ids)
      return new Map(rows.map(({ id, name, isActive }) => [id, { id, name, isActive }]))
    },
    isActive: async (id) => (await emailOf(tenant, id)) !== undefined,
  }
}

/** The first active people by name, of those who match the query. */
export function searchPeople(
  tenant: Tenant,
  { query, inEmails, limit }: { query: string; inEmails: boolean; limit: number },
): Promise<Row[]> {
  const text = inEmails ? "name || ' ' || email" : 'name'
  const matches = `$3 = '' OR terrace.searchable(${text}) LIKE terrace.search_pattern($3)`
  const clauses = `WHERE email IS NOT NULL AND (${matches}) ORDER BY name, id LIMIT $4`
  return readPeople(tenant, clauses, escapeWildcards(query), limit)
}
