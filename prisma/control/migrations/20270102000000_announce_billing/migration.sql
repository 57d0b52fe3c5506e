CREATE TRIGGER announce AFTER INSERT OR UPDATE OF plan, plan_version, "interval", seats OR DELETE ON billing
  FOR EACH ROW EXECUTE FUNCTION announce('billing', 'tenant_id');
