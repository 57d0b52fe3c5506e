-- Changes a setting until the transaction ends, on Citus's workers too. Those hear of SET LOCAL,
-- and not of set_config(). Citus would send them the whole of a script that has a SET LOCAL in it,
-- so it is allowed to pass on this one statement only.
CREATE FUNCTION set_local(setting text, value text)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  propagation text := pg_catalog.current_setting('citus.propagate_set_commands', true);
BEGIN
  IF propagation <> '' THEN
    PERFORM pg_catalog.set_config('citus.propagate_set_commands', 'local', true);
    EXECUTE pg_catalog.format('SET LOCAL %I = %L', setting, value);
    PERFORM pg_catalog.set_config('citus.propagate_set_commands', propagation, true);
  ELSE
    PERFORM pg_catalog.set_config(setting, value, true);
  END IF;
END $$;

-- Citus does not pass SET CONSTRAINTS on, but a query can call this on a worker.
CREATE FUNCTION defer_constraints(defer boolean)
RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  IF defer THEN
    SET CONSTRAINTS ALL DEFERRED;
  ELSE
    SET CONSTRAINTS ALL IMMEDIATE;
  END IF;
END $$;

-- An enum as text, for the casts that lib/migrations/enum-casts.ts makes.
CREATE FUNCTION enum_label(anyenum)
RETURNS text LANGUAGE sql IMMUTABLE STRICT AS 'SELECT pg_catalog.textin(pg_catalog.enum_out($1))';

CREATE OR REPLACE FUNCTION enter(tenant uuid, tenant_schema text, key uuid, writing boolean)
RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  is_frozen boolean;
BEGIN
  PERFORM pg_catalog.set_config('search_path', pg_catalog.quote_ident(tenant_schema) || ', pg_temp', true),
          pg_catalog.set_config('app.data_key', key::text, true);
  IF current_setting('citus.propagate_set_commands', true) <> '' THEN
    PERFORM terrace.set_local('app.data_key', key::text);
  END IF;
  IF NOT writing THEN
    PERFORM set_config('transaction_read_only', 'on', true);
  ELSIF NOT pg_try_advisory_xact_lock_shared(hashtextextended('placement:' || tenant, 0)) THEN
    RETURN 'frozen';
  END IF;

  SELECT frozen INTO is_frozen FROM terrace.placements
  WHERE tenant_id = tenant AND schema_name = tenant_schema;
  RETURN CASE WHEN NOT FOUND THEN 'missing' WHEN writing AND is_frozen THEN 'frozen' ELSE 'open' END;
END $$;
