-- A tenant's cached record says whether it has sub-tenants, so it is stale when one comes or goes.
CREATE TRIGGER announce_parent AFTER INSERT OR UPDATE OF parent_id OR DELETE ON tenants
  FOR EACH ROW EXECUTE FUNCTION announce('tenant', 'parent_id');
