-- Runs before every unit of work, so it makes only two queries. An assignment costs a tenth of a PERFORM.
CREATE OR REPLACE FUNCTION enter(tenant uuid, tenant_schema text, key uuid, writing boolean)
RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  shard terrace.settings;
  is_frozen boolean;
  path text := quote_ident(tenant_schema) || ', terrace_shared';
  name text;
  state text;
  unused text;
BEGIN
  SELECT * INTO shard FROM terrace.settings;
  unused := set_config('app.data_key', key::text, true);
  unused := set_config('terrace.has_functions', shard.has_functions::text, true);
  IF current_setting('citus.propagate_set_commands', true) <> '' THEN
    PERFORM terrace.set_local('app.data_key', key::text);
  END IF;
  IF NOT writing THEN
    unused := set_config('transaction_read_only', 'on', true);
  ELSIF NOT pg_try_advisory_xact_lock_shared(hashtextextended('placement:' || tenant, 0)) THEN
    RETURN 'frozen';
  ELSIF current_setting('transaction_isolation') <> 'read committed' THEN
    PERFORM terrace.check_placement(tenant, key); -- Its snapshot is older than the lock.
  END IF;

  SELECT frozen INTO is_frozen FROM terrace.placements
  WHERE tenant_id = tenant AND schema_name = tenant_schema;
  state := CASE WHEN is_frozen IS NULL THEN 'missing' WHEN writing AND is_frozen THEN 'frozen' ELSE 'open' END;

  -- What search_path_of would answer.
  FOREACH name IN ARRAY shard.extension_schemas LOOP
    path := path || ', ' || quote_ident(name);
  END LOOP;
  IF shard.has_functions THEN
    DISCARD PLANS; -- One that is cached has passed the gate, for whoever was here before.
  END IF;
  -- Last, because a change of path has every expression after it planned again.
  unused := set_config('search_path', path || ', pg_temp', true);
  RETURN state;
END $$;
