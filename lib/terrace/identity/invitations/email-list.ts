/**
 * The entries of a typed or pasted list: email addresses apart by commas, semicolons or white space,
 * each perhaps in the form `Name <address>`. What is no email address is returned too, to be reported.
 */
export function splitEmails(text: string): string[] {
  return text
    .replace(/"[^"\n]*"(?=\s*<)/g, '')
    .split(/[,;\n\r]|(?<=>)/)
    .flatMap((entry) => {
      const bracket = entry.lastIndexOf('<')
      if (bracket === -1 || !entry.endsWith('>')) return entry.split(/\s+/)
      const address = entry.slice(bracket + 1, -1).trim()
      const others = entry
        .slice(0, bracket)
        .split(/\s+/)
        .filter((word) => word.includes('@'))
      return [...others, address]
    })
    .filter(Boolean)
}
