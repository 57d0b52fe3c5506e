/** Tenant migrations that a test adds after those on disk. */
export const added = []

/** For `vi.mock('@/lib/migrations/read-migrations', ...)`. */
export async function withAdded(original) {
  const actual = await original()
  return {
    ...actual,
    readMigrations: (target) => [
      ...actual.readMigrations(target),
      ...(target === 'tenant' ? added : []),
    ],
  }
}

/** Makes these scripts the added migrations, named 90_test, 91_test and so on. */
export async function useMigrations(...scripts) {
  const { toMigration } = await import('@/lib/migrations/read-migrations')
  added.splice(0, Infinity, ...scripts.map((sql, i) => toMigration(`${90 + i}_test`, sql)))
}
