/** One version of a plan, as it is sold. */
export type Offer = {
  plan: string
  version: number
  name: string
  /** In whole units of the currency, like 29 or 9.5. */
  monthlyPrice: number
  currency: string
}

export type Subscription = {
  plan: string
  version: number
  /** False while a payment is overdue. */
  isPaid: boolean
  periodEndsAt: Date
  /** False once it is cancelled: it then lasts until the period ends. */
  renews: boolean
}

/** All that Terrace asks of a payment service. Every method is safe to repeat. */
export type BillingProvider = {
  /** Returns the customer's id. */
  createCustomer: (tenant: { id: string; name: string }, email?: string) => Promise<string>
  /** Starts or changes the subscription. Returns a URL if the person must go there to pay. */
  subscribe: (customer: string, offer: Offer, returnUrl: string) => Promise<string | undefined>
  /** Cancels at the end of the period, or takes that back. */
  setRenewal: (customer: string, renews: boolean) => Promise<void>
  /** Ends the subscription now, and any checkout that is still open. */
  end: (customer: string) => Promise<void>
  portalUrl: (customer: string, returnUrl: string) => Promise<string>
  /** As it is now. Undefined if it has ended, or if its first payment has not arrived. */
  subscriptionOf: (customer: string) => Promise<Subscription | undefined>
  /** Whom a webhook is about, if anyone. Undefined unless its signature is right. */
  readWebhook: (body: Uint8Array, headers: Headers) => Promise<{ customer?: string } | undefined>
}
