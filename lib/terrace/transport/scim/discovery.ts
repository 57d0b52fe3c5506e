import type { Linkable } from '@/lib/terrace/tenancy/resolution/urls'
import { MAX_COUNT } from './find-page'
import { listReply, reply } from './messages'
import { notFound } from './refusal'
import { scimUrl } from './resource'
import {
  type Attribute,
  enterpriseSchema,
  groupSchema,
  groupType,
  userSchema,
  userType,
} from './schemas'
import type { Fields } from './values'

const configuration = {
  patch: { supported: true },
  bulk: { supported: false, maxOperations: 0, maxPayloadSize: 0 },
  filter: { supported: true, maxResults: MAX_COUNT },
  changePassword: { supported: false },
  sort: { supported: false },
  etag: { supported: false },
  authenticationSchemes: [
    {
      type: 'oauthbearertoken',
      name: 'API key',
      description: 'An API key of this workspace, whose role may manage members.',
      primary: true,
    },
  ],
}

function describe(attribute: Attribute): Fields {
  return {
    multiValued: false,
    required: false,
    caseExact: false,
    mutability: 'readWrite',
    returned: 'default',
    uniqueness: 'none',
    ...attribute,
    subAttributes: attribute.subAttributes?.map(describe),
  }
}

const lists = {
  ResourceTypes: [userType, groupType].map(({ endpoint, schema, extensions }) => ({
    id: schema.name,
    name: schema.name,
    description: schema.description,
    endpoint: `/${endpoint}`,
    schema: schema.id,
    schemaExtensions: extensions.map(({ id }) => ({ schema: id, required: false })),
  })),
  Schemas: [userSchema, groupSchema, enterpriseSchema].map((schema) => ({
    ...schema,
    attributes: schema.attributes.map(describe),
  })),
}

type Endpoint = 'ServiceProviderConfig' | keyof typeof lists

export function isDiscovery(name: string): name is Endpoint {
  return name === 'ServiceProviderConfig' || Object.hasOwn(lists, name)
}

export function discover(tenant: Linkable, endpoint: Endpoint, id?: string): Response {
  const resourceType = endpoint.replace(/s$/, '')
  const wrap = (fields: Fields, path: string): Fields => ({
    schemas: [`urn:ietf:params:scim:schemas:core:2.0:${resourceType}`],
    ...fields,
    meta: { resourceType, location: scimUrl(tenant, path) },
  })

  if (endpoint === 'ServiceProviderConfig') {
    if (id !== undefined) throw notFound()
    return reply(wrap(configuration, endpoint))
  }
  const all = lists[endpoint].map((each) => wrap(each, `${endpoint}/${each.id}`))
  if (id === undefined) return listReply(all)
  const found = all.find((each) => each.id === id)
  if (!found) throw notFound()
  return reply(found)
}
