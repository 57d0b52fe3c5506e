import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readForm, typedText } from './form-data'

function form(entries) {
  const data = new FormData()
  for (const [name, value] of entries) data.append(name, value)
  return data
}

test('numbered fields become a list in their order', () => {
  const data = form([
    ['lines.4000000000.a', 'z'],
    ['lines.10.a', 'y'],
    ['lines.2.a', 'x'],
    ['$ACTION_ID', ''],
  ])
  expect(readForm(data)).toEqual({ lines: [{ a: 'x' }, { a: 'y' }, { a: 'z' }] })
})

test('no field name throws, or reaches a prototype', () => {
  const name = fc.array(fc.constantFrom('a', '0', '', '__proto__', 'constructor', 'prototype'), {
    minLength: 1,
    maxLength: 5,
  })
  fc.assert(
    fc.property(fc.array(name), (names) => {
      const value = readForm(form(names.map((path) => [path.join('.'), 'x'])))
      expect([Object.prototype, Array.prototype]).toContain(Object.getPrototypeOf(value))
      expect(Object.keys(Object.prototype)).toEqual([])
    }),
  )
})

test('a password is never sent back', () => {
  expect(
    typedText(
      form([
        ['email', 'a'],
        ['password', 'b'],
        ['newPassword', 'c'],
      ]),
    ),
  ).toEqual({ email: 'a' })
})
