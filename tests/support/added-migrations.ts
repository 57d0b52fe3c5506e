/** Tenant migrations that a test adds after those on disk. */
export const added = []

let isWanted = (_migration) => true

/** For `vi.mock('@/lib/terrace/tenancy/migrations/read-migrations', ...)`. */
export async function withAdded(original) {
  const actual = await original()
  return {
    ...actual,
    readMigrations: (target) =>
      target === 'tenant'
        ? [...actual.readMigrations(target).filter(isWanted), ...added]
        : actual.readMigrations(target),
  }
}

/**
 * Makes these scripts the product's migrations, named 90_test, 91_test and so on. Only those that
 * make the platform's tables come before them, so that no name can clash with the real product's.
 */
export async function setMigrations(...scripts) {
  const { toMigration } = await import('@/lib/terrace/tenancy/migrations/read-migrations')
  isWanted = ({ name }) => /^20261221\d{6}_(initial|files)$/.test(name)
  added.splice(0, Infinity, ...scripts.map((sql, i) => toMigration(`${90 + i}_test`, sql)))
}
