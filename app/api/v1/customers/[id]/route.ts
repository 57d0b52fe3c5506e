import { deleteCustomer, getCustomer, updateCustomer } from '@/lib/invoicing/customers'
import { customerSchema } from '@/lib/invoicing/schemas'
import { restRoute } from '@/lib/terrace/rest'

const output = customerSchema

export const GET = restRoute(getCustomer, { summary: 'Get a customer', output })
export const PATCH = restRoute(updateCustomer, { summary: 'Change a customer', output })
export const DELETE = restRoute(deleteCustomer, { summary: 'Delete a customer with no invoices' })
