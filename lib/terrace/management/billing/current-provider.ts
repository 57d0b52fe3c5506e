import { product } from '@/lib/terrace/foundation/core/product'
import type { BillingProvider } from './provider'

/** Undefined while billing is off. */
export async function billingProvider(): Promise<BillingProvider | undefined> {
  return (await product()).billingProvider()
}
