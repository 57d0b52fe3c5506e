import { clsx } from 'clsx'
import type { ReactNode } from 'react'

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
}

function cellStyle<Row>({ grow, end }: Column<Row>): string {
  return clsx(grow ? 'w-full wrap-anywhere' : 'whitespace-nowrap', end && 'text-right tabular-nums')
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
                data-wide={column.wideOnly}
                className={clsx('whitespace-nowrap', cellStyle(column))}
              >
                <span className={clsx(column.hideHeading && 'sr-only')}>{column.heading}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={(row as { id?: string }).id ?? index}>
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
