import type { TenantDb } from '@/lib/terrace'
import { addSampleInvoices } from '@/lib/invoicing/add-sample-invoices' // sample
import type { PlanKey } from '@/lib/terrace/config'

type DemoTenant = {
  slug: string
  name: string
  plan: PlanKey
  owner: { name: string; email: string }
}

/** Made by `npm run dev`, and never in production. */
export const demoTenants: DemoTenant[] = [
  {
    slug: 'bakery',
    name: 'Example Bakery',
    plan: 'free',
    owner: { name: 'Bakery Owner', email: 'bakery@example.com' },
  },
  {
    slug: 'studio',
    name: 'Example Studio',
    plan: 'pro',
    owner: { name: 'Studio Owner', email: 'studio@example.com' },
  },
  {
    slug: 'freight',
    name: 'Example Freight',
    plan: 'enterprise',
    owner: { name: 'Freight Owner', email: 'freight@example.com' },
  },
]

/** Fills a demo tenant, or one made by `seed --tenants`. The same number gives the same rows. */
export const addSampleData: (db: TenantDb, seed: number) => Promise<void> = addSampleInvoices
