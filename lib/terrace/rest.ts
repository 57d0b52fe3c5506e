// For routes under app/api.

export { restRoute } from './transport/rest/rest-route'
export { listOf, uuid } from './transport/rest/schemas'
export { webhookRoute } from './transport/rest/webhook-route'
