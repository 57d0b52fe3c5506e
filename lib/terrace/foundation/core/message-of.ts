/** Node gives a refused connection to several IP addresses a code, and no message. */
export function messageOf(error: unknown): string {
  const { message, code } = error as NodeJS.ErrnoException
  return message || (code ?? String(error))
}
