export const capacity = {
  /** Tenants with a schema of their own in one database. */
  schemasPerShard: 10_000,
  /** The tables of those schemas together. Past this, `doctor` warns. */
  tablesPerShard: 100_000,
  /** Tenants with a database of their own. */
  dedicatedDatabases: 20,
  /** In a tree of sub-tenants, its root included. */
  levels: 10,
  tenantsPerTree: 1000,
}

/** Your pages on the root host, like 'about'. No tenant can take their names. */
export const rootPaths: string[] = []

/** Further slugs that no tenant can have. */
export const reservedSlugs = new Set(
  `abuse accounts admin administrator api app assets autoconfig autodiscover billing blog cdn
  console dashboard docs email files ftp help hostmaster imap isatap localhost login mail mta-sts mx
  no-reply noreply ns ns1 ns2 pop postmaster root scim security signin signup smtp sso staging static
  status support webmail webmaster wpad www`.split(/\s+/),
)
