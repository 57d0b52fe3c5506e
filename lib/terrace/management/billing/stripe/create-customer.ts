import type Stripe from 'stripe'

export async function createCustomer(
  stripe: Stripe,
  tenant: { id: string; name: string },
  email?: string,
): Promise<string> {
  // Stripe refuses a key that comes back with other parameters, so what can change is sent apart.
  const { id } = await stripe.v1.customers.create(
    { metadata: { terrace_tenant: tenant.id } },
    { idempotencyKey: `terrace:customer:${tenant.id}` },
  )
  await stripe.v1.customers.update(id, { name: tenant.name, email })
  return id
}
