export const capacity = {
  /** Tenants with a schema of their own in one database. */
  schemasPerShard: 10_000,
  /** Tenants with a database of their own. */
  dedicatedDatabases: 20,
  /** In a tree of sub-tenants, its root included. */
  levels: 10,
  tenantsPerTree: 1000,
}

/** Slugs that no tenant can have. Every path of the root host is among them, for `basePath`. */
export const reservedSlugs = new Set(
  `abuse account accounts admin administrator api app assets auth autoconfig autodiscover billing
  blog cdn console dashboard dev docs email files ftp hand-off help hostmaster imap invite isatap localhost login
  mail mta-sts mx no-reply noreply ns ns1 ns2 operator pop postmaster pricing reset-password root scim security sign-in
  sign-up signin signup smtp sso staging static status support webmail webmaster workspaces wpad www`.split(
    /\s+/,
  ),
)
