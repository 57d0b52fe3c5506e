import { expect, test } from 'vitest'
import { toMinorUnits } from './amounts'

test.for([
  [29, 'USD', 2900],
  [19.99, 'eur', 1999],
  [500, 'JPY', 500],
  [9900, 'krw', 9900],
  [500, 'ISK', 50_000],
  [500, 'HUF', 50_000],
  [5.12, 'KWD', 5120],
])('%d %s is sent as %d', ([price, currency, amount]) => {
  expect(toMinorUnits(price, currency)).toBe(amount)
})

test.for([
  [9.5, 'JPY'],
  [9.999, 'USD'],
])('%d %s is refused, not rounded', ([price, currency]) => {
  expect(() => toMinorUnits(price, currency)).toThrow('cannot charge')
})
