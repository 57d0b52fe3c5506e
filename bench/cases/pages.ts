import { randomUUID } from 'node:crypto'
import { gzipSync } from 'node:zlib'
import { watchBrowser } from '@/bench/browser'
import type { Fleet } from '@/bench/fleet'
import { compareThroughput, latencies, median, percentile, rounds, type Row } from '@/bench/measure'
import { compareMemory } from '@/bench/memory'
import { serve, type Served, type Visited } from '@/bench/serve'
import { grouped, type Sizes } from '@/bench/sizes'
import { fromNow, MINUTE } from '@/lib/terrace/foundation/core/time'
import { freePort } from '@/scripts/local/ports'

/** The app has its default settings here, and so runs jobs too. */
export async function* pages(
  fleet: Fleet,
  tenant: Visited,
  { seconds }: Sizes,
): AsyncGenerator<Row> {
  const app = await serve({ env: { ...fleet.env, WORKER: undefined } })
  const bare = await serve(
    { env: { ...fleet.env, PORT: String(await freePort()) } },
    'bench/baseline',
  )
  const { scripts, click } = await watchBrowser(fleet, tenant)

  const heading = (): Promise<string> => bare.get('/', 'Heading')
  const members = (): Promise<string> => app.get('/settings/members', 'Member 10', tenant)
  const clicked = (): Promise<string> => app.get(click.path, 'Member 10', tenant, click.headers)
  const invoices = (): Promise<string> => app.get('/invoices', 'INV-0020', tenant)
  for (const [work, page, atLeast] of [
    ['The members page, 10 members, whole HTML', members, 0.3],
    ['The members page, reached by a click', clicked, 0.45],
    ['The invoice list, 20 rows, whole HTML', invoices, 0.3],
  ] as const) {
    const measured = await compareThroughput(page, heading, seconds)
    yield { work, against: 'A bare dynamic page', ...measured, target: { atLeast } }
  }

  let bytes = 0
  for (const path of scripts) bytes += gzipSync(await app.get(path, '')).length
  yield {
    work: 'Script for the members page, gzipped',
    against: '',
    ratio: bytes / 1000,
    unit: 'kB',
    target: { atMost: 175 },
    detail: `${scripts.length} files`,
  }

  yield {
    work: "The app's memory under load",
    against: "The bare app's",
    ...(await compareMemory([app, members], [bare, heading], seconds)),
    target: { atMost: 2 },
  }
  await Promise.all([app.stop(), bare.stop()])
}

export async function* paging(
  app: Served,
  small: Visited,
  large: Visited,
  { seconds, invoices }: Sizes,
): AsyncGenerator<Row> {
  for (const [work, share] of [
    ['The first invoice page', 0],
    ['A deep invoice page', 0.9],
  ] as const) {
    const page = (tenant: Visited, size: number) => async (): Promise<number> => {
      const cursor = Buffer.from(
        JSON.stringify(['after', fromNow(-share * size * MINUTE), randomUUID()]),
      ).toString('base64url')
      return percentile(
        await latencies(
          () => app.get(share ? `/invoices?cursor=${cursor}` : '/invoices', 'Sample Co', tenant),
          seconds / 2,
        ),
        0.5,
      )
    }
    yield {
      work: `${work}, ${grouped(invoices)} invoices`,
      against: '1,000 invoices',
      ...median(await rounds(page(large, invoices), page(small, 1000)), 'ms'),
      target: { atMost: 1.5 },
    }
  }
}
