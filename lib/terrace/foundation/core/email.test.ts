import fc from 'fast-check'
import { expect, test } from 'vitest'
import { normaliseEmail } from './email'

test.each([
  [" Ann.O'Test+tag@Example.COM ", "ann.o'test+tag@example.com"],
  ['a@bücher.test', 'a@xn--bcher-kva.test'],
  ...[
    '',
    'a',
    'a@b',
    'a@@b.test',
    'a..b@c.test',
    'a b@c.test',
    'a@b.test\nBcc: c@d.test',
    'a@b.test/c',
    'a@127.0.0.1',
    '\u212A@b.test',
    'a,b@c.test',
  ].map((text) => [text, undefined]),
])('%j is stored as %j', (text, stored) => expect(normaliseEmail(text)).toBe(stored))

test('an address has one spelling, which is safe in a header', () => {
  fc.assert(
    fc.property(
      fc.string({ unit: 'binary', maxLength: 2 }),
      fc.emailAddress(),
      (noise, address) => {
        const stored = normaliseEmail(address.replace('@', `@${noise}`))
        if (stored === undefined) return
        expect(stored).toMatch(/^[^\s<>,;"A-Z]+$/)
        expect(normaliseEmail(stored.toUpperCase())).toBe(stored)
      },
    ),
  )
})
