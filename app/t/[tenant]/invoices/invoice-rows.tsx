'use client'

import type { ReactNode } from 'react'
import { Badge } from '@/components/ui/badge'
import { Link } from '@/components/ui/link'
import { type Column, Table } from '@/components/ui/table'
import { Day } from '@/components/ui/time'
import type { Tone } from '@/components/ui/tones'

export type InvoiceRow = {
  href: string
  reference: string
  customer: string
  /** Only in a list across sub-tenants. */
  workspace?: string
  status: string
  tone: Tone
  dueOn: string
  total: string
}

type Props = {
  rows: InvoiceRow[]
  headings: Record<'invoice' | 'status' | 'dueOn' | 'total', string> & { workspace?: string }
}

function invoiceLink({ href, reference, customer, workspace }: InvoiceRow): ReactNode {
  // Another workspace is on another host, where the router cannot go.
  const Anchor = workspace ? 'a' : Link
  return (
    <Anchor href={href} className="group flex gap-x-4 max-sm:flex-col">
      <span className="shrink-0 font-medium tabular-nums group-hover:underline sm:min-w-20">
        {reference}
      </span>{' '}
      <span className="line-clamp-2 text-muted">{customer}</span>
      {workspace && <span className="line-clamp-2 text-xs text-muted sm:hidden">{workspace}</span>}
    </Anchor>
  )
}

/** A client component, so that the page carries each row's texts, and not its markup twice. */
export function InvoiceRows({ rows, headings }: Props): ReactNode {
  const workspace = (heading: string): Column<InvoiceRow> => ({
    heading,
    wideOnly: true,
    cell: (row) => <p className="max-w-48 truncate">{row.workspace}</p>,
  })
  return (
    <Table
      rows={rows}
      columns={[
        { heading: headings.invoice, grow: true, cell: invoiceLink },
        ...(headings.workspace ? [workspace(headings.workspace)] : []),
        {
          heading: headings.status,
          cell: ({ status, tone }) => <Badge tone={tone}>{status}</Badge>,
        },
        { heading: headings.dueOn, wideOnly: true, cell: ({ dueOn }) => <Day value={dueOn} /> },
        { heading: headings.total, end: true, cell: ({ total }) => total },
      ]}
    />
  )
}
