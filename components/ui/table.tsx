import { clsx } from 'clsx'
import { ArrowDown, ArrowUp, ChevronsUpDown } from 'lucide-react'
import type { ReactNode } from 'react'
import { Link } from './link'

export type Column<Row> = {
  heading: string
  cell: (row: Row) => ReactNode
  /** The column that gives way, and may break within a word. */
  grow?: boolean
  /** For numbers and buttons. */
  end?: boolean
  /** Left out on a phone. */
  wideOnly?: boolean
  hideHeading?: boolean
  /** Makes the heading a link that sorts by this column. `now` is set while the rows are so sorted. */
  sort?: { href: string; now?: 'ascending' | 'descending' }
}

function cellStyle<Row>({ grow, end }: Column<Row>): string {
  return clsx(grow ? 'w-full wrap-anywhere' : 'whitespace-nowrap', end && 'text-right tabular-nums')
}

const arrows = { ascending: ArrowUp, descending: ArrowDown, none: ChevronsUpDown }

function Heading<Row>({ heading, hideHeading, sort }: Column<Row>): ReactNode {
  if (!sort) return <span className={clsx(hideHeading && 'sr-only')}>{heading}</span>
  const Arrow = arrows[sort.now ?? 'none']
  return (
    <Link
      href={sort.href}
      className={clsx('inline-flex items-center gap-1 hover:text-ink', sort.now && 'text-ink')}
    >
      {heading}
      <Arrow className="size-3" aria-hidden />
    </Link>
  )
}

/** In a list across sub-tenants, two rows can have the same id. */
function keyOf({ id, tenant }: { id?: string; tenant?: { id?: string } }, index: number): string {
  return `${tenant?.id}/${id ?? index}`
}

export function Table<Row>({ columns, rows }: { columns: Column<Row>[]; rows: Row[] }): ReactNode {
  return (
    <div className="relative overflow-x-auto">
      <table className="data-table">
        <thead>
          <tr className="text-xs text-muted">
            {columns.map((column) => (
              <th
                key={column.heading}
                scope="col"
                aria-sort={column.sort?.now}
                data-wide={column.wideOnly}
                className={clsx('whitespace-nowrap', cellStyle(column))}
              >
                <Heading {...column} />
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={keyOf(row as object, index)}>
              {columns.map((column) => (
                <td key={column.heading} data-wide={column.wideOnly} className={cellStyle(column)}>
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  )
}
