-- What guards a schema whose tables have no data_key. docs/security.md gives the reasons.

-- One row, which the runner keeps.
CREATE TABLE settings (
  extension_schemas text[] NOT NULL DEFAULT '{extensions}',
  -- Whether any tenant's schema has a function, and so a plan that could be cached.
  has_functions boolean NOT NULL DEFAULT false
);
INSERT INTO settings DEFAULT VALUES;
GRANT SELECT ON settings TO PUBLIC; -- Here, because `enter` needs it from this commit on.

CREATE FUNCTION search_path_of(tenant_schema text, shared_schema text DEFAULT 'terrace_shared')
RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN (
    SELECT string_agg(quote_ident(name), ', ' ORDER BY place) || ', pg_temp'
    FROM terrace.settings,
      unnest(ARRAY[tenant_schema, shared_schema] || extension_schemas) WITH ORDINALITY AS path (name, place));
END $$;

-- The gate ---------------------------------------------------------------------------------------

-- Passes for the holder of the data key that has this hash, and for the owner.
CREATE FUNCTION check_key(hash text)
RETURNS boolean LANGUAGE plpgsql PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  IF encode(sha256(convert_to(current_setting('app.data_key', true), 'UTF8')), 'hex') = hash THEN
    RETURN true;
  END IF;
  IF pg_has_role(session_user, (SELECT nspowner FROM pg_namespace WHERE nspname = 'terrace'), 'MEMBER') THEN
    RETURN true;
  END IF;
  RAISE insufficient_privilege USING MESSAGE = 'permission denied: this belongs to another tenant';
END $$;

-- Declared immutable, so that it is decided while a statement is planned and then folds away.
-- A condition that stayed would keep most operators from using an index.
CREATE FUNCTION gate(hash text)
RETURNS boolean LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
BEGIN
  RETURN terrace.check_key(hash);
END $$;

-- What marks a pooled tenant's rows: a hash of its key, as a UUID of version 8.
CREATE FUNCTION tag(key uuid)
RETURNS uuid LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN overlay(left(encode(sha256(uuid_send(key)), 'hex'), 32) PLACING '8' FROM 13)::uuid;

-- Checks that a relation is the current tenant's, and answers whether its schema is pooled.
-- A schema's comment says whose it is: `terrace:pooled`, or `terrace:` and the hash of a key.
CREATE FUNCTION check_relation(relation regclass)
RETURNS boolean LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  holder text;
BEGIN
  SELECT substring(description FROM '^terrace:(.*)') INTO holder
  FROM pg_class c JOIN pg_description d ON d.objoid = c.relnamespace AND d.classoid = 'pg_namespace'::regclass
  WHERE c.oid = relation;
  IF holder = 'pooled' THEN
    RETURN true;
  END IF;
  RETURN NOT terrace.check_key(holder);
END $$;

-- Sequences --------------------------------------------------------------------------------------

-- In the pooled schema a sequence only says where to start. Each tenant counts in a row here.
CREATE TABLE counters (
  data_key uuid NOT NULL,
  sequence regclass NOT NULL,
  next bigint NOT NULL,
  PRIMARY KEY (data_key, sequence)
);

-- The value that nextval would give.
CREATE FUNCTION next_of(seq regclass)
RETURNS bigint LANGUAGE plpgsql STRICT SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  step bigint := (SELECT seqincrement FROM pg_sequence WHERE seqrelid = seq);
  value bigint;
BEGIN
  IF step IS NULL THEN
    RAISE wrong_object_type USING MESSAGE = format('%s is not a sequence', seq);
  END IF;
  IF terrace.check_relation(seq) THEN
    SELECT next INTO value FROM terrace.counters
    WHERE data_key = terrace.tag(current_setting('app.data_key')::uuid) AND sequence = seq;
  END IF;
  IF value IS NULL THEN
    EXECUTE format('SELECT last_value + is_called::int * $1 FROM %s', seq) INTO value USING step;
  END IF;
  RETURN value;
END $$;

CREATE FUNCTION terrace.setval(seq regclass, value bigint, is_called boolean DEFAULT true)
RETURNS bigint LANGUAGE plpgsql STRICT SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  IF NOT terrace.check_relation(seq) THEN
    RETURN pg_catalog.setval(seq, value, is_called);
  END IF;
  INSERT INTO terrace.counters
  SELECT terrace.tag(current_setting('app.data_key')::uuid), seq, value + is_called::int * seqincrement
  FROM pg_sequence WHERE seqrelid = seq
  ON CONFLICT (data_key, sequence) DO UPDATE SET next = excluded.next;
  RETURN value;
END $$;

CREATE FUNCTION terrace.nextval(seq regclass)
RETURNS bigint LANGUAGE plpgsql STRICT SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET enable_seqscan = off AS $$
DECLARE
  key uuid;
  step bigint;
  value bigint;
  place tid;
  memo text := 'terrace.counter_' || seq::oid;
BEGIN
  IF NOT terrace.check_relation(seq) THEN
    RETURN pg_catalog.nextval(seq);
  END IF;
  key := terrace.tag(current_setting('app.data_key')::uuid);
  SELECT seqincrement INTO step FROM pg_sequence WHERE seqrelid = seq;

  -- The index would lead through every version of the row that this transaction has made.
  place := nullif(current_setting(memo, true), '');
  UPDATE terrace.counters SET next = next + step
  WHERE ctid = place AND (data_key, sequence) IS NOT DISTINCT FROM (key, seq)
  RETURNING next - step, ctid INTO value, place;

  IF NOT FOUND THEN
    -- One lock for all of a tenant's counters, so that they cannot deadlock with each other.
    PERFORM pg_advisory_xact_lock(hashtextextended('counters:' || key, 0));
    INSERT INTO terrace.counters AS c VALUES (key, seq, terrace.next_of(seq) + step)
    ON CONFLICT (data_key, sequence) DO UPDATE SET next = c.next + step
    RETURNING next - step, ctid INTO value, place;
  END IF;
  PERFORM set_config(memo, place::text, true);
  RETURN value;
END $$;

CREATE FUNCTION terrace.currval(seq regclass)
RETURNS bigint LANGUAGE plpgsql STRICT SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  IF NOT terrace.check_relation(seq) THEN
    RETURN pg_catalog.currval(seq);
  END IF;
  RETURN terrace.next_of(seq) - seqincrement FROM pg_sequence WHERE seqrelid = seq;
END $$;

-- For the runner: a serial column that was added to a pooled table counts from 1 for each tenant.
CREATE PROCEDURE renumber(relation regclass, column_name text) LANGUAGE plpgsql AS $$
DECLARE
  seq regclass := pg_get_serial_sequence(relation::text, column_name);
BEGIN
  PERFORM set_config('app.copying', 'on', true), pg_catalog.setval(seq, 1, false);
  EXECUTE format(
    'UPDATE %1$s t SET %2$I = n.new
     FROM (SELECT %2$I AS old, row_number() OVER (PARTITION BY data_key ORDER BY %2$I) AS new FROM %1$s) n
     WHERE t.%2$I = n.old', relation, column_name);
  EXECUTE format('INSERT INTO terrace.counters SELECT data_key, $1, count(*) + 1 FROM %s GROUP BY 1', relation)
  USING seq;
  PERFORM set_config('app.copying', '', true);
END $$;

-- Materialized views -----------------------------------------------------------------------------

-- Outside a migration the name is that of a gated view, and the rows are under `_` and that name.
CREATE PROCEDURE refresh(relation regclass, is_concurrent boolean)
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  PERFORM terrace.check_relation(relation);
  EXECUTE (
    SELECT format('REFRESH MATERIALIZED VIEW %s %s.%I', CASE WHEN is_concurrent THEN 'CONCURRENTLY' END,
      relnamespace::regnamespace, CASE relkind WHEN 'v' THEN '_' || relname ELSE relname::text END)
    FROM pg_class WHERE oid = relation);
END $$;

-- Triggers and JSON ------------------------------------------------------------------------------

-- While rows are moved, restored or purged, the product's triggers stay quiet.
CREATE FUNCTION is_copying()
RETURNS boolean LANGUAGE sql STABLE PARALLEL SAFE
AS $$ SELECT coalesce(pg_catalog.current_setting('app.copying', true), '') = 'on' $$;

-- Then, and during a backfill, the product's own policies hide no row either.
CREATE FUNCTION skips_policies()
RETURNS boolean LANGUAGE sql STABLE PARALLEL SAFE
AS $$ SELECT coalesce(pg_catalog.current_setting('app.copying', true), '') IN ('on', 'backfill') $$;

-- ON UPDATE SET NULL empties every column of a foreign key, and a pooled one has data_key too.
CREATE FUNCTION keep_key()
RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  NEW.data_key := OLD.data_key;
  RETURN NEW;
END $$;

-- A whole row as JSON, without the key or its tag.
CREATE FUNCTION without_key(value json)
RETURNS json LANGUAGE sql STABLE PARALLEL SAFE AS $$
  SELECT regexp_replace(value::text, format(', ?%1$s|%1$s(, ?)?', member), '', 'g')::json
  FROM nullif(current_setting('app.data_key', true), '') AS key,
    format('"data_key": ?"(%s|%s)"', key, terrace.tag(key::uuid)) AS member
$$;

CREATE FUNCTION without_key(value jsonb)
RETURNS jsonb LANGUAGE sql STABLE PARALLEL SAFE AS $$ SELECT terrace.without_key(value::json)::jsonb $$;

-- Entering ---------------------------------------------------------------------------------------

-- Fails if the placement has changed since the transaction's snapshot was taken.
CREATE FUNCTION check_placement(tenant uuid, key uuid)
RETURNS void LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
  SELECT NULL FROM terrace.placements WHERE tenant_id = tenant AND data_key = key FOR SHARE
$$;

CREATE OR REPLACE FUNCTION enter(tenant uuid, tenant_schema text, key uuid, writing boolean)
RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  is_frozen boolean;
  has_functions boolean := (SELECT s.has_functions FROM terrace.settings s);
BEGIN
  PERFORM set_config('app.data_key', key::text, true),
          set_config('terrace.has_functions', has_functions::text, true);
  IF current_setting('citus.propagate_set_commands', true) <> '' THEN
    PERFORM terrace.set_local('app.data_key', key::text);
  END IF;
  IF NOT writing THEN
    PERFORM set_config('transaction_read_only', 'on', true);
  ELSIF NOT pg_try_advisory_xact_lock_shared(hashtextextended('placement:' || tenant, 0)) THEN
    RETURN 'frozen';
  ELSIF current_setting('transaction_isolation') <> 'read committed' THEN
    PERFORM terrace.check_placement(tenant, key); -- Its snapshot is older than the lock.
  END IF;

  SELECT frozen INTO is_frozen FROM terrace.placements
  WHERE tenant_id = tenant AND schema_name = tenant_schema;

  -- Last, because a change of path has every statement after it planned again.
  PERFORM set_config('search_path', terrace.search_path_of(tenant_schema), true);
  IF has_functions THEN
    DISCARD PLANS; -- One that is cached has passed the gate, for whoever was here before.
  END IF;
  RETURN CASE WHEN is_frozen IS NULL THEN 'missing' WHEN writing AND is_frozen THEN 'frozen' ELSE 'open' END;
END $$;
