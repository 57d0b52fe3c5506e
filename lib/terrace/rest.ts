// For routes under app/api/v1.

export { restRoute } from './transport/rest/rest-route'
export { listOf, uuid } from './transport/rest/schemas'
