-- The id by which a tenant knows a person. A copy of the tenant has the same ones, so it is no primary key.
ALTER TABLE "members" ADD COLUMN "public_id" UUID;
ALTER TABLE "members" DISABLE TRIGGER announce;
UPDATE "members" SET "public_id" = "id";
ALTER TABLE "members" ENABLE TRIGGER announce;
ALTER TABLE "members" ALTER COLUMN "public_id" SET NOT NULL;
CREATE UNIQUE INDEX "members_tenant_id_public_id_key" ON "members"("tenant_id", "public_id");

CREATE TABLE "non_members" (
    "tenant_id" UUID NOT NULL,
    "public_id" UUID NOT NULL,
    "name" TEXT COLLATE names NOT NULL,
    "account_id" UUID,

    CONSTRAINT "non_members_pkey" PRIMARY KEY ("tenant_id", "public_id"),
    CONSTRAINT "non_members_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "non_members_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "accounts"("id") ON DELETE SET NULL ON UPDATE CASCADE
);
CREATE INDEX "non_members_account_id_tenant_id_idx" ON "non_members"("account_id", "tenant_id");

CREATE TRIGGER announce AFTER INSERT OR UPDATE OR DELETE ON non_members
  FOR EACH ROW EXECUTE FUNCTION announce('members', 'tenant_id');

-- However a member goes, their name stays, unless the tenant goes too.
CREATE FUNCTION keep_name() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
  INSERT INTO non_members (tenant_id, public_id, name, account_id)
  SELECT id, OLD.public_id, OLD.name, (SELECT id FROM accounts WHERE id = OLD.account_id)
  FROM tenants WHERE id = OLD.tenant_id
  ON CONFLICT (tenant_id, public_id) DO UPDATE
  SET name = excluded.name, account_id = coalesce(excluded.account_id, non_members.account_id);
  RETURN NULL;
END $$;

CREATE TRIGGER keep_name AFTER DELETE ON members FOR EACH ROW EXECUTE FUNCTION keep_name();

-- Only an account gets its former id back. A bare email address may be someone else's by now.
CREATE FUNCTION give_public_id() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
  NEW.public_id := coalesce((
    SELECT public_id FROM non_members n
    WHERE tenant_id = NEW.tenant_id AND account_id = NEW.account_id
      AND NOT EXISTS (SELECT FROM members WHERE tenant_id = n.tenant_id AND public_id = n.public_id)
    ORDER BY public_id LIMIT 1), NEW.id);
  RETURN NEW;
END $$;

CREATE TRIGGER give_public_id BEFORE INSERT ON members
  FOR EACH ROW WHEN (NEW.public_id IS NULL) EXECUTE FUNCTION give_public_id();
