import { GIGABYTE, MEGABYTE, type PlanDefinition } from '@/lib/terrace/config'

/**
 * Tenants store a plan's key and version. To change a plan's terms add a version: the highest is
 * on sale, and tenants keep theirs until they or an operator change it.
 */
export const plans = {
  free: {
    name: 'Free',
    description: 'For a small team that is getting started.',
    versions: {
      1: {
        monthlyPrice: 0,
        limits: { seats: 3, invoicesPerMonth: 50, storage: 100 * MEGABYTE, requestsPerMinute: 600 },
        features: [],
        roles: [],
        founderRoles: ['owner'],
        isolation: 'schema',
      },
    },
  },
  pro: {
    name: 'Pro',
    description: 'For a growing company.',
    versions: {
      1: {
        monthlyPrice: 29,
        limits: {
          seats: 25,
          invoicesPerMonth: 2000,
          storage: 10 * GIGABYTE,
          requestsPerMinute: 6000,
        },
        features: ['customRoles'],
        roles: ['auditor'],
        founderRoles: ['owner'],
        isolation: 'schema',
      },
    },
  },
  enterprise: {
    name: 'Enterprise',
    description: 'For organisations whose data must stand apart.',
    versions: {
      1: {
        monthlyPrice: 299,
        limits: {
          seats: Infinity,
          invoicesPerMonth: Infinity,
          storage: 100 * GIGABYTE,
          requestsPerMinute: 60_000,
        },
        features: ['customRoles', 'subTenants', 'sso'],
        roles: ['auditor'],
        founderRoles: ['owner'],
        isolation: 'database',
      },
    },
  },
} satisfies Record<string, PlanDefinition>

/** It must cost nothing: tenants are on it until they have paid, and after they stop. */
export const defaultPlan: keyof typeof plans = 'free'
