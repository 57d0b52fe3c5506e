-- The keys of the rows that a moving tenant has changed. Only the owner can reach them.
-- Unlogged, because a move that loses its connection begins again.
CREATE UNLOGGED TABLE changes (
  schema_name text NOT NULL,
  tag text NOT NULL, -- Of a pooled tenant, and else empty.
  relation text NOT NULL,
  key text NOT NULL
);
CREATE INDEX ON changes (schema_name, tag);
ALTER TABLE changes ENABLE ROW LEVEL SECURITY;

-- Its arguments are the table's name, and the expression that writes a row's key as text.
-- It notes a change only while a mover holds the tenant's lock or waits for it. A writer that gets
-- the lock is one that a mover must wait for, so no change falls between the copy and the notes.
CREATE FUNCTION note_change()
RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path = pg_catalog, pg_temp
SET TimeZone = 'UTC' SET DateStyle = 'ISO, YMD' SET IntervalStyle = 'postgres'
SET extra_float_digits = 3 SET bytea_output = 'hex' SET lc_monetary = 'C' AS $$
DECLARE
  tag text := '';
BEGIN
  IF TG_TABLE_SCHEMA = 'pooled' THEN
    tag := coalesce(OLD.data_key, NEW.data_key);
  END IF;
  IF NOT pg_try_advisory_xact_lock_shared(hashtextextended('tracking:' || TG_TABLE_SCHEMA || ':' || tag, 0)) THEN
    EXECUTE format('INSERT INTO terrace.changes SELECT DISTINCT $1, $2, $3, %s FROM unnest($4)', TG_ARGV[1])
    USING TG_TABLE_SCHEMA::text, tag, TG_ARGV[0],
      CASE TG_OP WHEN 'INSERT' THEN ARRAY[NEW] WHEN 'DELETE' THEN ARRAY[OLD] ELSE ARRAY[OLD, NEW] END;
  END IF;
  RETURN NULL;
END $$;
REVOKE ALL ON FUNCTION note_change FROM PUBLIC;
