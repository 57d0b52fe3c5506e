import { defaultRoles, type RoleDefinition } from '@/lib/terrace/config'

/** Written to the database at every start, so a change here reaches every tenant. */
export const builtInRoles = {
  ...defaultRoles({
    viewer: ['customers.read', 'invoices.read'],
    member: ['customers.write', 'invoices.write'],
  }),
} satisfies Record<string, RoleDefinition>
