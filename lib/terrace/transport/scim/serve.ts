import { id as uuid } from '@/lib/terrace/foundation/input/fields'
import type { Caller } from '@/lib/terrace/kernel/access/caller'
import { discover, isDiscovery } from './discovery'
import { findPage } from './find-page'
import { groups } from './groups/groups'
import { listReply, noContent, readBody, reply } from './messages'
import { readPatch } from './patch/read-patch'
import { notFound, Refusal, refusalOf } from './refusal'
import { type Resource, scimUrl, write } from './resource'
import { readSelection, select } from './selection'
import { users } from './users/users'
import { fieldOf, type Fields, readFields } from './values'

type Methods = Record<string, () => Response | Promise<Response>>

const queryOf = ({ url }: Request): Fields => Object.fromEntries(new URL(url).searchParams)

function resourceMethods(
  caller: Caller,
  request: Request,
  resource: Resource,
  segment?: string,
): Methods {
  const { type } = resource.table
  const selection = readSelection(type, queryOf(request))
  const sentFields = async (): Promise<Fields> =>
    readFields(type.attributes, await readBody(request))

  async function list(query: Fields): Promise<Response> {
    const selected = readSelection(type, query)
    const { ids, total, startIndex } = await findPage(caller.tenant.id, resource.table, query)
    const found = ids.length > 0 ? await resource.read(caller, ids, selected) : []
    const shown = found.map((each) => select(selected, each))
    return listReply(shown, total, startIndex)
  }

  async function show(id: string, status?: number): Promise<Response> {
    const [found] = await resource.read(caller, [id], selection)
    if (!found) throw notFound()
    const headers = { Location: scimUrl(caller.tenant, `${type.endpoint}/${id}`) }
    return reply(select(selection, found), status, headers)
  }

  if (segment === '.search') return { POST: async () => list(await readBody(request)) }
  if (segment === undefined)
    return {
      GET: () => list(queryOf(request)),
      async POST() {
        const fields = await sentFields()
        return show(await write(caller, (context) => resource.create(context, fields)), 201)
      },
    }

  const id = uuid.safeParse(segment).data
  if (!id) throw notFound()
  return {
    GET: () => show(id),
    async PUT() {
      const fields = await sentFields()
      await write(caller, (context) => resource.replace(context, id, fields))
      return show(id)
    },
    async PATCH() {
      const changes = readPatch(type, await readBody(request))
      await write(caller, (context) => resource.patch(context, id, changes))
      // Else each member who is added would bring all the others back in the reply.
      const isAskedFor = selection.only ?? selection.except
      return resource === groups && !isAskedFor ? noContent() : show(id)
    },
    async DELETE() {
      await write(caller, (context) => resource.remove(context, id))
      return noContent()
    },
  }
}

function methodsAt(caller: Caller, request: Request, [name = '', id, ...more]: string[]): Methods {
  if (more.length > 0) throw notFound()
  const resource = [users, groups].find(({ table }) => table.type.endpoint === name)
  if (resource) return resourceMethods(caller, request, resource, id)
  if (['Bulk', 'Me', '.search'].includes(name)) throw new Refusal(501, `/${name} is not supported.`)
  if (!isDiscovery(name)) throw notFound()

  // RFC 7644, section 4: a client must not think that its filter was heeded.
  if (fieldOf(queryOf(request), 'filter')) throw new Refusal(403, `/${name} takes no filter.`)
  return { GET: () => discover(caller.tenant, name, id) }
}

/** Answers a request for `path`, the segments after /scim/v2, or throws a `Refusal`. */
export async function serve(caller: Caller, request: Request, path: string[]): Promise<Response> {
  if (!caller.permissions.has('members.manage')) throw refusalOf([{ code: 'forbidden' }])
  const methods = methodsAt(caller, request, path)
  const handle = methods[request.method === 'HEAD' ? 'GET' : request.method]
  if (handle) return handle()
  const Allow = Object.keys(methods).join(', ')
  throw new Refusal(405, `Use one of ${Allow}.`, undefined, { Allow })
}
