import { parse } from 'csv-parse/sync'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { toCsv } from './csv'

test.each([
  ['=1+1', "'=1+1"],
  ['+1', "'+1"],
  ['-1+1', "'-1+1"],
  ['@SUM(A1)', "'@SUM(A1)"],
  [' =1', "' =1"],
  ['\tx', "'\tx"],
  ['＝1', "'＝1"],
  ['-12.50', '-12.50'],
  ['a;=1', 'a;=1'],
  [new Date('2030-01-31T12:00:05.123Z'), '2030-01-31 12:00:05'],
  [null, ''],
])('%j is written as %j', (cell, text) => {
  expect(parse(toCsv([[cell, 'end']]))).toEqual([[text, 'end']])
})

test('any text comes back as one cell, at most with an apostrophe before it', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'=+-@",;\r\n\t a1é') }), (cell) => {
      const [[read, end]] = parse(toCsv([[cell, 'end']]))
      expect([cell, `'${cell}`]).toContain(read)
      expect(read).not.toMatch(/^[=+@]/)
      expect(end).toBe('end')
    }),
  )
})
