-- A cached value counts while its key's stamp is the one that it was loaded under. Stamps are here,
-- beside the tenant's rows, so that they change in the same transaction and show in the same snapshot.

-- Stamps do not move with a tenant, so nothing cached in one placement may count in the next.
ALTER TABLE placements ADD COLUMN cache_epoch uuid NOT NULL DEFAULT gen_random_uuid();

-- Keys are hashed into slots, which bounds the rows. Slot -1 stands for every key.
CREATE TABLE cache_stamps (
  tenant_id uuid NOT NULL,
  schema_name text NOT NULL,
  slot int NOT NULL,
  stamp uuid NOT NULL DEFAULT gen_random_uuid(),
  PRIMARY KEY (tenant_id, schema_name, slot),
  FOREIGN KEY (tenant_id, schema_name) REFERENCES placements ON DELETE CASCADE
);

CREATE FUNCTION cache_stamp(tenant uuid, key_slot int)
RETURNS text LANGUAGE plpgsql STABLE SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET enable_seqscan = off AS $$
BEGIN
  RETURN (
    SELECT string_agg(concat(p.cache_epoch, s.stamp), '' ORDER BY p.schema_name, s.slot)
    FROM terrace.placements p LEFT JOIN terrace.cache_stamps s
      ON (s.tenant_id, s.schema_name) = (p.tenant_id, p.schema_name) AND s.slot IN (-1, key_slot)
    WHERE p.tenant_id = tenant AND p.data_key = current_setting('app.data_key')::uuid);
END $$;

-- In one order, so that two writers cannot deadlock.
CREATE FUNCTION renew_cache_stamps(tenant uuid, slots int[])
RETURNS void LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
  INSERT INTO terrace.cache_stamps (tenant_id, schema_name, slot)
  SELECT DISTINCT tenant_id, schema_name, slot FROM terrace.placements, unnest(slots) AS slot
  WHERE tenant_id = tenant AND data_key = current_setting('app.data_key')::uuid
  ORDER BY schema_name, slot
  ON CONFLICT (tenant_id, schema_name, slot) DO UPDATE SET stamp = excluded.stamp
$$;
