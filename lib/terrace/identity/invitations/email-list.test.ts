import fc from 'fast-check'
import { expect, test } from 'vitest'
import { splitEmails } from './email-list'

test('a list gives its addresses, however they are written and parted', () => {
  const forms = [(a) => a, (a) => `<${a}>`, (a) => `Some Name <${a}>`, (a) => `"Name, Some" <${a}>`]
  const entry = fc.tuple(
    fc.emailAddress(),
    fc.constantFrom(...forms),
    fc.constantFrom(',', '; ', '\r\n', '\t', ' '),
  )
  fc.assert(
    fc.property(fc.array(entry), (entries) => {
      const text = entries.map(([address, form, separator]) => form(address) + separator).join('')
      expect(splitEmails(text)).toEqual(entries.map(([address]) => address))
    }),
  )
})
