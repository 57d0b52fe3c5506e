/** The steps that make a tenant, in order. Each is recorded before it begins. */
export const steps = ['database', 'schema', 'hooks', 'owner'] as const

export type Step = (typeof steps)[number]
