import type { PermissionDefinition } from '@/lib/terrace/config'

export type { Permission } from '@/lib/terrace/config'

/**
 * Your product's permissions. Roles store these keys, so a key must never change or return with
 * another meaning. Mark one that is no longer needed as `retired`.
 */
export const permissions = {
  // sample:start
  'customers.read': { group: 'Invoicing', description: 'See customers' },
  'customers.write': {
    group: 'Invoicing',
    description: 'Add, change and delete customers',
    needs: ['customers.read'],
  },
  'invoices.read': { group: 'Invoicing', description: 'See invoices' },
  'invoices.write': {
    group: 'Invoicing',
    description: 'Write, send and settle invoices',
    needs: ['invoices.read', 'customers.read'],
  },
  // sample:end
} as const satisfies Record<string, PermissionDefinition>
