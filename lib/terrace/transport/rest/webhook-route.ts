import type { z } from 'zod'
import type { OptionName } from '@/lib/terrace/foundation/options/definitions'
import { fail, type Result } from '@/lib/terrace/foundation/results/result'
import type { Actor } from '@/lib/terrace/kernel/access/caller'
import type { PublicOperation } from '@/lib/terrace/kernel/operations/public-operation'
import { secretOf } from '@/lib/terrace/tenancy/options/options'
import { tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { problemResponse } from '@/lib/terrace/transport/http/problem-details'
import { MAX_JSON, parseForm, parseJson, readBytes } from '@/lib/terrace/transport/http/read-body'
import { reportError } from '@/lib/terrace/transport/http/report-error'
import { readRouting } from '@/lib/terrace/transport/http/routing'
import { admitVisitor } from './authenticate'

type Delivery = {
  /** As it was sent, which is what services sign. */
  body: Buffer
  headers: Headers
  url: string
  /** The tenant's value of the `secret` option. */
  secret: string
}

type Options<Shown> = {
  /** A secret option. Until the tenant has set its own, every delivery is refused: a parent's would let one be replayed throughout the tree. */
  secret: OptionName
  /** Whether the service sent this. Throwing refuses it too, as most services' own checks do. */
  verify: (delivery: Delivery) => boolean | Promise<boolean>
  /** For a service that expects an answer. Only its fields leave the server. */
  output?: z.ZodType<unknown, Shown>
}

type WebhookRoute = {
  (request: Request, context: { params: Promise<object> }): Promise<Response>
  webhook: PublicOperation<unknown>
}

const actor: Actor = { kind: 'system', name: 'Incoming webhook' }

function parseBody(body: Buffer, headers: Headers): Result<object> {
  return /^application\/x-www-form-urlencoded/i.test(headers.get('Content-Type') ?? '')
    ? parseForm(body)
    : parseJson(body)
}

/** A route for an outside service. It runs a public operation on each delivery that `verify` accepts. */
export function webhookRoute<Shown, T extends Shown>(
  operation: PublicOperation<T>,
  options: Options<Shown>,
): WebhookRoute {
  const isGenuine = async (delivery: Delivery): Promise<boolean> => options.verify(delivery)

  async function receive(request: Request, params: object): Promise<Result<T>> {
    const visit = await admitVisitor(request, 'webhook')
    if (!visit.ok) return visit
    const bytes = await readBytes(request, MAX_JSON)
    if (!bytes.ok) return bytes

    const { tenant } = visit.value
    const { headers } = request
    const [body, secret] = [
      Buffer.from(bytes.value),
      secretOf({ ...tenant, options: tenant.ownOptions }, options.secret),
    ]
    const url = tenantUrl(tenant, readRouting(headers).path)
    if (!secret || !(await isGenuine({ body, headers, url, secret }).catch(() => false)))
      return fail('request.badSignature')

    const fields = parseBody(body, headers)
    return fields.ok ? operation({ ...visit.value, actor }, { ...fields.value, ...params }) : fields
  }

  async function handle(...[request, context]: Parameters<WebhookRoute>): Promise<Response> {
    try {
      const result = await receive(request, await context.params)
      if (!result.ok) return problemResponse(result.problems)
      return Response.json(options.output?.parse(result.value) ?? {})
    } catch (error) {
      return problemResponse([reportError(error)])
    }
  }
  return Object.assign(handle, { webhook: operation })
}
