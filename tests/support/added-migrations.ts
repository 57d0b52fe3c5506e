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
