import type { BillingProvider } from '../provider'
import { endAll, setRenewal } from './cancel'
import { createClient, reportOutage } from './client'
import { createCustomer } from './create-customer'
import { subscriptionOf } from './current-subscription'
import { openPortal } from './hosted-pages'
import { readWebhook } from './read-webhook'
import { subscribe } from './subscribe'

type Settings = {
  secretKey: string
  webhookSecret: string
  /** A stand-in for api.stripe.com, as in tests. */
  apiUrl?: URL
}

export function stripeProvider({ secretKey, webhookSecret, apiUrl }: Settings): BillingProvider {
  const stripe = createClient(secretKey, apiUrl)
  return {
    createCustomer: (...args) => createCustomer(stripe, ...args).catch(reportOutage),
    subscribe: (...args) => subscribe(stripe, ...args).catch(reportOutage),
    setRenewal: (...args) => setRenewal(stripe, ...args).catch(reportOutage),
    end: (...args) => endAll(stripe, ...args).catch(reportOutage),
    portalUrl: (...args) => openPortal(stripe, ...args).catch(reportOutage),
    subscriptionOf: (...args) => subscriptionOf(stripe, ...args).catch(reportOutage),
    readWebhook: (...args) => readWebhook(stripe, webhookSecret, ...args),
  }
}
