/** What a mail says. Every value is plain text, from which both of its parts are made. */
export type Email = {
  subject: string
  paragraphs: string[]
  code?: string
  /** Lines of a label and a number. */
  rows?: [string, string][]
  action?: { label: string; url: string }
  footnote?: string
  attachments?: { name: string; bytes: Uint8Array }[]
}

export function toText({ paragraphs, code, rows, action, footnote }: Email): string {
  const blocks = [
    ...paragraphs,
    code,
    rows?.map((row) => row.join(': ')).join('\n'),
    action && `${action.label}:\n${action.url}`,
    footnote,
  ]
  return `${blocks.filter(Boolean).join('\n\n')}\n`
}
