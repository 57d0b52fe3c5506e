import { createCustomer, listCustomers } from '@/lib/invoicing/customers'
import { customerSchema } from '@/lib/invoicing/schemas'
import { listOf, restRoute } from '@/lib/terrace/rest'

export const GET = restRoute(listCustomers, {
  summary: 'List customers',
  output: listOf(customerSchema),
})

export const POST = restRoute(createCustomer, {
  summary: 'Add a customer',
  output: customerSchema,
  creates: true,
})
