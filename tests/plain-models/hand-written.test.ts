import { beforeAll, describe, expect, test, vi } from 'vitest'
import { isolations } from '@/lib/terrace/foundation/db/placement'
import { restoreTenant } from '@/lib/terrace/management/archives/restore-tenant'
import { examine } from '@/lib/terrace/management/doctor/examine'
import { moveTenant } from '@/lib/terrace/management/moves/run-move'
import { deleteTenant, purgeTenant } from '@/lib/terrace/management/tenants/delete-tenant'
import { migrateTenants } from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { setMigrations } from '@/tests/support/added-migrations'
import { fresh, makeOwner, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { archiveOf, column, raw } from '@/tests/support/raw'

vi.mock('@/lib/terrace/tenancy/migrations/read-migrations', async (original) =>
  (await import('@/tests/support/added-migrations')).withAdded(original),
)

const { sql } = setUpInstallation()

const first = `
  CREATE EXTENSION IF NOT EXISTS citext; CREATE EXTENSION pg_trgm WITH SCHEMA public;
  CREATE EXTENSION pgcrypto; CREATE EXTENSION "uuid-ossp";
  CREATE SEQUENCE ticket_numbers; ALTER SEQUENCE ticket_numbers RESTART WITH 1000;
  CREATE TABLE queues (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, name citext UNIQUE, opened int DEFAULT 0);
  CREATE TABLE tickets (
    id serial PRIMARY KEY, queue int NOT NULL REFERENCES queues, title text CHECK (title <> ''),
    number int, token uuid DEFAULT uuid_generate_v4(), salt bytea DEFAULT gen_random_bytes(4),
    is_open boolean DEFAULT true, size int GENERATED ALWAYS AS (length(title)) STORED);
  CREATE UNIQUE INDEX one_open_title ON tickets (lower(title)) WHERE is_open;
  CREATE INDEX ON tickets USING gin (title gin_trgm_ops);
  CREATE TABLE history (id bigserial PRIMARY KEY, change text, row jsonb);
  CREATE TABLE visits (day date, room int, EXCLUDE (room WITH =)) ;
  CREATE TABLE events (day date PRIMARY KEY) PARTITION BY RANGE (day);
  CREATE TABLE events_all PARTITION OF events DEFAULT;
  CREATE POLICY future_only ON events AS RESTRICTIVE FOR SELECT USING (day > '2000-01-01' OR current_setting('app.past', true) = 'on');
  CREATE VIEW queue_sizes AS SELECT q.id, q.name, count(t.id)::int FROM queues q LEFT JOIN tickets t ON t.queue = q.id GROUP BY q.id;

  CREATE FUNCTION number_ticket() RETURNS trigger LANGUAGE plpgsql SET search_path = public AS $$
  BEGIN
    NEW.number := nextval('public.ticket_numbers');
    UPDATE public.queues SET opened = opened + 1 WHERE id = NEW.queue;
    RETURN NEW;
  END $$;
  CREATE TRIGGER number BEFORE INSERT ON tickets FOR EACH ROW WHEN (NEW.title <> 'x') EXECUTE FUNCTION number_ticket();
  CREATE FUNCTION note_change() RETURNS trigger LANGUAGE plpgsql
    AS 'BEGIN INSERT INTO history (change, row) VALUES (TG_OP || '''', to_jsonb(NEW)); RETURN NULL; END';
  CREATE TRIGGER note AFTER INSERT OR DELETE ON tickets FOR EACH ROW EXECUTE FUNCTION note_change();
  INSERT INTO queues (name) VALUES ('Support'), ('Sales')`

const second = `
  ALTER TABLE visits ADD n serial PRIMARY KEY, ADD note text;
  ALTER TABLE queues DROP CONSTRAINT queues_name_key, ADD UNIQUE (name);
  INSERT INTO queues (name) SELECT 'Had ' || count(*) FROM tickets ON CONFLICT (name) DO NOTHING`

const open = (tenant, title) =>
  raw(
    tenant,
    `INSERT INTO tickets (queue, title) VALUES (1, '${title}') RETURNING id, number, size`,
  )

const contentsOf = (tenant) =>
  column(
    tenant,
    "SET LOCAL app.past = 'on'",
    `${['queues', 'tickets', 'history', 'visits', 'events'].map((name) => `SELECT to_jsonb(t)::text FROM ${name} t`).join(' UNION ALL ')} ORDER BY 1`,
  )

const owners = {}

describe.each([...isolations, 'another pooled'])(
  'hand-written SQL, for a tenant that is %s',
  (level) => {
    let tenant
    beforeAll(async () => {
      await setMigrations(first)
      owners[level] = await makeOwner({ isolation: level.replace('another ', '') })
      tenant = owners[level].tenant
    })

    test('has the seeded rows, and counters of its own', async () => {
      expect(await open(tenant, 'Help')).toEqual([{ id: 1, number: 1000, size: 4 }])
      expect(
        await column(tenant, "INSERT INTO queues (name) VALUES ('Legal') RETURNING id"),
      ).toEqual([3])
      expect(await raw(tenant, "SELECT * FROM queue_sizes WHERE name = 'SUPPORT'")).toEqual([
        { id: 1, name: 'Support', count: 1 },
      ])
    })

    test('has its constraints', async () => {
      await raw(
        tenant,
        "INSERT INTO visits VALUES ('2030-01-01', 1), ('2030-01-01', 2)",
        "INSERT INTO events VALUES ('1999-01-01')",
      )
      await expect(open(tenant, 'HELP')).rejects.toThrow(/one_open_title/)
      await expect(open(tenant, '')).rejects.toThrow(/tickets_title_check/)
      await expect(raw(tenant, "INSERT INTO visits VALUES ('2030-01-02', 1)")).rejects.toThrow(
        /visits_room_excl/,
      )
    })
  },
)

test('a later migration sees one tenant at a time', async () => {
  await setMigrations(first, second)
  expect((await migrateTenants()).flatMap(({ error }) => error ?? [])).toEqual([])
  for (const { tenant } of Object.values(owners)) {
    expect(await column(tenant, 'SELECT name FROM queues WHERE id = 4')).toEqual(['Had 1'])
    await raw(tenant, "INSERT INTO visits VALUES ('2030-01-01', 3, DEFAULT, 'By position')")
    expect(await column(tenant, 'SELECT concat(n, note) FROM visits ORDER BY n')).toEqual([
      '1',
      '2',
      '3By position',
    ])
  }
})

test('moves and archives fire no trigger, and counters go on', async () => {
  const owner = owners.schema
  let { id, number } = (await open(owner.tenant, 'Before'))[0]

  for (const isolation of ['pooled', 'database', 'schema']) {
    const before = await contentsOf(await fresh(owner.tenant))
    valueOf(await moveTenant(owner, { isolation }))
    const tenant = await fresh(owner.tenant)
    expect(await contentsOf(tenant)).toEqual(before)

    const archive = await archiveOf(tenant)
    await open(tenant, 'Lost')
    valueOf(await restoreTenant(owner, archive, { mayReplace: () => true }))
    const copy = valueOf(
      await restoreTenant(owner, archive, { as: `copy-${isolation}`, isolation }),
    )
    ;[id, number] = [id + 1, number + 1]
    for (const each of [tenant, copy]) {
      expect(await contentsOf(each)).toEqual(before)
      expect(await open(each, isolation)).toMatchObject([{ id, number }])
    }
  }
  expect(await examine()).toEqual([])
})

test('a trigger stores no data key, and a purge leaves no row or counter', async () => {
  const owner = owners.pooled
  const key = owner.tenant.placement.dataKey()
  expect(await sql('SELECT FROM pooled.history WHERE strpos(row::text, $1) > 0', [key])).toEqual([])

  valueOf(await deleteTenant(owner))
  await purgeTenant(owner.tenant.id, owner)
  for (const table of ['pooled.history', 'pooled.tickets', 'terrace.counters'])
    expect(await sql(`SELECT FROM ${table} WHERE data_key = terrace.tag($1)`, [key])).toEqual([])
  expect(await column(owners['another pooled'].tenant, 'SELECT title FROM tickets')).toEqual([
    'Help',
  ])
})
