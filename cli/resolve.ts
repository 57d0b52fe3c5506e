import { isIP } from 'node:net'
import { type Command, Option } from 'commander'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import type { Trace } from '@/lib/terrace/tenancy/resolution/candidates'
import { requestHost } from '@/lib/terrace/tenancy/resolution/host'
import { resolveTenant } from '@/lib/terrace/tenancy/resolution/resolve'
import { routeRequest } from '@/lib/terrace/tenancy/resolution/route-request'
import { tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { onControlPlane } from './database'
import type { Report } from './output'

type Options = { header?: string[]; ip?: string; address?: string }

function toHeaders(lines: string[] = []): Headers {
  try {
    return new Headers(
      lines.map((line) => (/^([^:]+):(.*)$/.exec(line)?.slice(1) ?? []) as [string, string]),
    )
  } catch {
    throw new SetupError('Write each header like this: --header "Name: value"')
  }
}

async function explain(
  target: string,
  { header, address, ip = address }: Options,
): Promise<Report> {
  if (!/^https?:/i.test(target) || !URL.canParse(target))
    throw new SetupError(`Give a whole URL, like ${tenantUrl({ slug: 'acme' }, '/')}`)
  if (ip && !isIP(ip)) throw new SetupError(`"${ip}" is no IP address.`)
  const url = new URL(target)
  const headers = toHeaders(header)
  if (!headers.has('host')) headers.set('host', url.host)
  const asked = new URL((requestHost(headers) ?? url).origin + url.pathname + url.search)

  const steps: string[] = []
  const trace: Trace = (step) => void steps.push(step)
  const { isRoot, candidates } = await routeRequest({ url: asked, headers, ip }, trace)
  const found = isRoot ? undefined : await resolveTenant(candidates, trace)

  const verdict = found
    ? `The tenant is ${found.tenant.slug}, by strategy ${found.candidate.strategy} and store ${found.store}.`
    : `There is no tenant: ${isRoot ? 'this is the root host' : 'the answer is 404'}.`
  const json = {
    tenant: found?.tenant.slug ?? null,
    strategy: found?.candidate.strategy ?? null,
    store: found?.store ?? null,
    isRoot,
    steps,
  }
  return {
    json,
    text: [...steps.map((step, index) => `${index + 1}. ${step}`), verdict].join('\n'),
  }
}

export function addResolveCommand(program: Command): void {
  program
    .command('resolve <url>')
    .description('explain, step by step, which tenant a request would reach')
    .option(
      '-H, --header <header>',
      'like "X-Tenant: acme"; may be repeated',
      (line: string, lines: string[] = []) => [...lines, line],
    )
    .option('--ip <ip>', "the client's IP address")
    .addOption(new Option('--address <ip>').hideHelp())
    .action((url: string, options: Options) => onControlPlane(() => explain(url, options)))
}
