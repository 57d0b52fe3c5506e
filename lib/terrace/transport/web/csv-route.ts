import { getTranslations } from 'next-intl/server'
import type { NextRequest } from 'next/server'
import { type Columns, exportList } from '@/lib/terrace/foundation/csv/export-list'
import { control } from '@/lib/terrace/foundation/db/control'
import type { Phrase } from '@/lib/terrace/foundation/i18n/phrases'
import type { Translator } from '@/lib/terrace/foundation/i18n/translate'
import type { Page } from '@/lib/terrace/foundation/input/paging'
import { ok } from '@/lib/terrace/foundation/results/result'
import { recordInControl } from '@/lib/terrace/kernel/audit/record'
import type { Operation } from '@/lib/terrace/kernel/operations/operation'
import { currentCaller } from './current-caller'
import { unlessDown } from './current-downtime'
import { download, type Download } from './download'
import { getPhrase } from './phrases'

/** A route that downloads a list as CSV, filtered by the URL's query as its page is. */
export function csvRoute<Row>(
  name: string,
  list: Operation<Page<Row>>,
  columns: (t: Translator, phrase: Phrase) => Columns<Row>,
): (request: NextRequest) => Promise<Response> {
  return async ({ nextUrl }) => {
    const t = await getTranslations()
    const result = await unlessDown(async () => {
      const caller = await currentCaller()
      const filter = Object.fromEntries(nextUrl.searchParams)
      const lines = await exportList(caller, list, filter, columns(t, await getPhrase()))
      if (!lines.ok) return lines
      await recordInControl(control(), caller, 'workspace.listExported', { list: name })
      return ok(csvFile(`${caller.tenant.slug}-${name}`, lines.value))
    })
    return download(result)
  }
}

export function csvFile(name: string, lines: AsyncIterable<string>): Download {
  return { name, extension: 'csv', type: 'text/csv; charset=utf-8', content: lines }
}
