/** What the platform's own pages ask for. The product's are in config/permissions.ts. */
export const platformPermissions = {
  'workspace.read': { group: 'Workspace', description: 'Open the workspace', hidden: true },
  'workspace.manage': { group: 'Workspace', description: 'Change its settings' },
  'workspace.own': { group: 'Workspace', description: 'Export and delete it', hidden: true },
  'plan.manage': { group: 'Workspace', description: 'Change the plan and manage billing' },
  'audit.read': { group: 'Workspace', description: 'Read and export the audit log' },
  'keys.manage': { group: 'Workspace', description: 'Make and revoke API keys' },
  'webhooks.manage': {
    group: 'Workspace',
    description: 'Send its events to other systems',
    needs: ['audit.read'],
  },
  'members.read': { group: 'Members', description: 'See members and roles' },
  'members.manage': {
    group: 'Members',
    description: 'Invite, change and remove members',
    needs: ['members.read'],
  },
  'members.manageOwners': { group: 'Members', description: 'Appoint owners', hidden: true },
  'signIn.manage': {
    group: 'Members',
    description: 'Set up single sign-on and sign-in rules',
    needs: ['workspace.manage'],
  },
  'roles.manage': {
    group: 'Members',
    description: 'Make and change roles',
    needs: ['members.read'],
  },

  'operator.read': { group: 'Operator', description: 'Open the console', operatorOnly: true },
  'operator.support': {
    group: 'Operator',
    description: 'Enter a workspace for support',
    needs: ['operator.read'],
    operatorOnly: true,
  },
  'operator.manage': {
    group: 'Operator',
    description: 'Change tenants, shards, roles and operators',
    needs: ['operator.read'],
    operatorOnly: true,
  },
} as const
