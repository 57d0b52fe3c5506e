import type { ReactNode } from 'react'

type Props = { code?: string; title: string; text: string; detail?: string; children?: ReactNode }

/** Says why there is nothing to show, and offers a way on. */
export function StatusPage({ code, title, text, detail, children }: Props): ReactNode {
  return (
    <div className="mx-auto flex max-w-md flex-col items-center gap-3 px-4 py-[18vh] text-center wrap-anywhere">
      {code && <p className="font-semibold text-accent-ink">{code}</p>}
      <h1 className="text-2xl font-semibold tracking-tight text-balance">{title}</h1>
      <p className="text-pretty text-muted">{text}</p>
      {detail && <p className="text-[13px] text-muted">{detail}</p>}
      <div className="mt-3 flex flex-wrap justify-center gap-2">{children}</div>
    </div>
  )
}
