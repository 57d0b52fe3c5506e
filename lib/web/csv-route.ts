import { getTranslations } from 'next-intl/server'
import type { NextRequest } from 'next/server'
import { recordInControl } from '@/lib/audit/record'
import { control } from '@/lib/db/control'
import { type Columns, exportList } from '@/lib/exports/export-list'
import type { Phrase } from '@/lib/i18n/phrases'
import type { Translator } from '@/lib/i18n/translate'
import type { Operation } from '@/lib/operations/operation'
import type { Page } from '@/lib/operations/paging'
import { ok } from '@/lib/operations/result'
import { currentCaller } from './current-caller'
import { unlessClosed } from './current-closure'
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
    const result = await unlessClosed(async () => {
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
