import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseInput } from './parse-input'
import { anyDay, decimal, float, integer, moment, yesOrNo } from './values'

const schemas = { integer: integer(), decimal: decimal(6, 2), float, yesOrNo, anyDay, moment }

function read(schema, value) {
  const result = parseInput(schema, value)
  return result.ok ? result.value : result.problems[0].code
}

test.each([
  ['integer', ' -7 ', -7],
  ['integer', '', 'input.required'],
  ['integer', '1.5', 'input.integer'],
  ['integer', '1e3', 'input.integer'],
  ['integer', 2 ** 31, 'input.tooBig'],
  ['integer', true, 'input.invalid'],
  ['decimal', '12,5', '12.5'],
  ['decimal', 0.25, '0.25'],
  ['decimal', '1.500', '1.500'],
  ['decimal', '1,234', 'input.number'],
  ['decimal', 'NaN', 'input.number'],
  ['decimal', '0.125', 'input.digits'],
  ['decimal', '10000', 'input.digits'],
  ['float', '1e-3', 0.001],
  ['float', '0x10', 'input.number'],
  ['float', 'Infinity', 'input.number'],
  ['yesOrNo', 'false', false],
  ['yesOrNo', undefined, 'input.required'],
  ['anyDay', '1815-12-10', new Date('1815-12-10T00:00Z')],
  ['anyDay', '2031-02-29', 'input.anyDate'],
  ['anyDay', '0000-01-01', 'input.anyDate'],
  ['moment', '2030-01-31T09:30', new Date('2030-01-31T09:30Z')],
  ['moment', '2030-01-31T09:30:00-05:00', new Date('2030-01-31T14:30Z')],
  ['moment', '2030-01-31', 'input.moment'],
])('%s reads %j as %j', (name, value, expected) => {
  expect(read(schemas[name], value)).toEqual(expected)
})

test('a decimal is taken digit for digit if its column holds it, and is refused if not', () => {
  const digits = fc.stringMatching(/^[1-9]{1,25}$/)
  fc.assert(
    fc.property(digits, digits, (whole, fraction) => {
      const typed = `-${whole}.${fraction}`
      const fits = whole.length <= 18 && fraction.length <= 6
      expect(read(decimal(24, 6), typed)).toBe(fits ? typed : 'input.digits')
    }),
  )
})
