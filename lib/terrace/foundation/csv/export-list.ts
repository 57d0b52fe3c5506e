import { MAX_PAGE, type Page } from '@/lib/terrace/foundation/input/paging'
import { ok, type Result } from '@/lib/terrace/foundation/results/result'
import { BYTE_ORDER_MARK, type Cell, toCsv } from './csv'

/** Each heading, and how a row fills its cell. */
export type Columns<Row> = Record<string, (row: Row) => Cell>

/**
 * All pages of a list as CSV. A page is read only when the one before has been taken, and no
 * connection is held in between. A refusal comes before the first byte.
 */
export async function exportList<Who, Row>(
  caller: Who,
  list: (caller: Who, input: unknown) => Promise<Result<Page<Row>>>,
  filter: object,
  columns: Columns<Row>,
): Promise<Result<AsyncGenerator<string>>> {
  const read = (cursor?: string): Promise<Result<Page<Row>>> =>
    list(caller, { ...filter, cursor, limit: MAX_PAGE })

  async function* lines(page: Page<Row>): AsyncGenerator<string> {
    yield BYTE_ORDER_MARK + toCsv([Object.keys(columns)])
    for (;;) {
      yield toCsv(page.data.map((row) => Object.values(columns).map((cell) => cell(row))))
      if (!page.nextCursor) return
      const next = await read(page.nextCursor)
      if (!next.ok) throw new Error(`An export was cut short: ${next.problems[0]?.code}`)
      page = next.value
    }
  }

  const first = await read()
  return first.ok ? ok(lines(first.value)) : first
}
