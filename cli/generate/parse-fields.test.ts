import fc from 'fast-check'
import { expect, test } from 'vitest'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { parseFields } from './parse-fields'

test.each([
  ['name', { name: { camel: 'name' }, type: 'text', isOptional: false }],
  ['due_on:Date?', { name: { camel: 'dueOn', snake: 'due_on' }, type: 'date', isOptional: true }],
  ['notes?:long-text', { name: { camel: 'notes' }, type: 'longtext', isOptional: true }],
  ['state:enum=open, IN_USE', { type: 'enum', values: ['open', 'IN_USE'] }],
  ['clientId:ref=Client?', { name: { camel: 'client' }, values: ['Client'], isOptional: true }],
])('%s is read', (typed, field) => {
  expect(parseFields([typed])).toMatchObject([field])
})

test.each([
  [['price:money'], /There are: text, longtext, integer/],
  [['2nd:text'], /needs a name/],
  [['id:text'], /reserved/],
  [['constructor:text'], /reserved/],
  [['state:enum'], /needs values/],
  [['state:enum=in-use'], /no hyphen/],
  [['state:enum=a,a'], /a value twice/],
  [['client:ref'], /must name one model/],
  [['name:text=x'], /takes no "="/],
  [['client:ref=Client', 'client_id:text'], /two fields named clientId/],
])('%j is refused, with the reason', (typed, reason) => {
  expect(() => parseFields(typed)).toThrow(reason)
})

test('whatever is typed is refused, or gives names that are safe in code and SQL', () => {
  const piece = fc.constantFrom(...'aZ9_- ,?"\n$é', 'Id', 'x,y')
  const some = fc.string({ unit: piece, maxLength: 3 })
  const type = fc.constantFrom('', ':text', ':enum=v')
  let accepted = 0
  fc.assert(
    fc.property(some, type, some, (name, type, end) => {
      try {
        const [field] = parseFields([`a${name}${type}${end}`])
        for (const word of [field.name.camel, field.name.snake, ...field.values])
          expect(word).toMatch(/^[a-z]\w*$/i)
        accepted += 1
      } catch (error) {
        if (!(error instanceof SetupError)) throw error
      }
    }),
  )
  expect(accepted).toBeGreaterThan(30)
})
