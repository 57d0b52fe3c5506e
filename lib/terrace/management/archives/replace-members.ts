import type { ControlDb } from '@/lib/terrace/foundation/db/control'
import type { EntryOf, Header } from './format'

type Listed = { members: EntryOf<'member'>[]; nonMembers: Header['nonMembers'] }

type Present = { publicId: string; email: string; account: { email: string } | null }

/** A member whose account has changed its email address since is still that member. */
function atPresentEmails(members: Listed['members'], present: Present[]): Listed['members'] {
  const archived = new Set(members.map(({ email }) => email))
  const moved = new Map<string | undefined, string>(
    present
      .filter(({ email, account }) => email === account?.email && !archived.has(email))
      .map(({ publicId, email }) => [publicId, email]),
  )
  return members.map((member) => ({ ...member, email: moved.get(member.id) ?? member.email }))
}

/** Those whom the tenant knows already stay, as do the names of the members that a restore drops. */
async function addNonMembers(
  db: ControlDb,
  tenantId: string,
  { nonMembers }: Listed,
): Promise<void> {
  await db.$executeRaw`
    INSERT INTO control.non_members (tenant_id, public_id, name, account_id)
    SELECT ${tenantId}::uuid, l.id, l.name, a.id
    FROM json_to_recordset(${JSON.stringify(nonMembers)}::json) AS l (id uuid, name text, "accountId" uuid)
    LEFT JOIN control.accounts a ON a.id = "accountId"
    ON CONFLICT DO NOTHING`
}

/** Members are matched by email address, and get the ids by which the archive's rows name them. */
export async function replaceMembers(
  db: ControlDb,
  tenantId: string,
  people: Listed,
  roleIds: Map<string, string>,
  keepsGroups: boolean,
): Promise<void> {
  const present = await db.member.findMany({
    where: { tenantId },
    select: { publicId: true, email: true, account: { select: { email: true } } },
  })
  const members = atPresentEmails(people.members, present)
  const json = JSON.stringify(
    members.map(({ roles, ...member }) => ({
      ...member,
      roles: roles.flatMap((key) => roleIds.get(key) ?? []),
    })),
  )
  // An account that is missing is only listed. One that exists is left as it is.
  await db.$executeRaw`
    INSERT INTO control.accounts (id, email, name)
    SELECT gen_random_uuid(), email, name FROM json_to_recordset(${json}::json) AS listed (email text, name text, "hasAccount" boolean) WHERE "hasAccount"
    ON CONFLICT DO NOTHING`
  await addNonMembers(db, tenantId, people)
  await db.member.deleteMany({
    where: { tenantId, email: { notIn: members.map(({ email }) => email) } },
  })
  await db.memberRole.deleteMany({ where: { tenantId, ...(keepsGroups && { isSynced: false }) } })
  // Two members may have swapped email addresses, and cannot hold one id even for a moment.
  const idAt = new Map(members.map(({ email, id }) => [email, id]))
  const changing = present.filter(
    ({ email, publicId }) => (idAt.get(email) ?? publicId) !== publicId,
  )
  await db.$executeRaw`
    UPDATE control.members SET public_id = gen_random_uuid()
    WHERE tenant_id = ${tenantId}::uuid AND email = ANY (${changing.map(({ email }) => email)})`
  await db.$executeRaw`
    WITH listed AS (SELECT * FROM json_to_recordset(${json}::json) AS listed (id uuid, email text, name text, roles uuid[], "joinedAt" timestamptz, "isActive" boolean, "hasAccount" boolean)),
    kept AS (
      INSERT INTO control.members (id, public_id, tenant_id, account_id, email, name, created_at, is_active)
      SELECT gen_random_uuid(), coalesce(l.id, (SELECT public_id FROM control.members WHERE tenant_id = ${tenantId}::uuid AND email = l.email)),
        ${tenantId}::uuid, a.id, l.email, l.name, "joinedAt", "isActive"
      FROM listed l LEFT JOIN control.accounts a ON a.email = l.email AND "hasAccount"
      ON CONFLICT (tenant_id, email) DO UPDATE
      SET public_id = excluded.public_id, created_at = excluded.created_at, is_active = excluded.is_active,
        name = CASE WHEN members.account_id IS NULL THEN excluded.name ELSE members.name END
      RETURNING id, email)
    INSERT INTO control.member_roles (tenant_id, member_id, role_id)
    SELECT DISTINCT ${tenantId}::uuid, kept.id, unnest(roles) FROM kept JOIN listed USING (email)
    ON CONFLICT DO NOTHING`
}
