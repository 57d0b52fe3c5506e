import { expect, test } from 'vitest'
import { Pace } from './pace'

test.each([
  ['alone, at 40 ms', 40, undefined, 0, false],
  ['alone, at 60 ms', 60, undefined, 0, true],
  ['at 8 ms beside a neighbour at 1 ms', 8, 1, 0, true],
  ['at 8 ms, long after that neighbour', 8, 1, 5000, false],
  ['at 30 ms beside a neighbour at 20 ms', 30, 20, 0, false],
  ['at 2 ms beside a neighbour at 0.2 ms', 2, 0.2, 0, false],
  ['at 60 ms beside a neighbour at 60 ms', 60, 60, 0, true],
])('a tenant %s', (_, own, neighbours, now, isSlow) => {
  const pace = new Pace()
  const unit = { tenantId: 'own', took: own, at: 0 }
  const before = neighbours ? { tenantId: 'other', took: neighbours, at: 0 } : unit
  for (let n = 0; n < 20; n++) pace.note(unit, before)
  expect(pace.isSlow(now)).toBe(isSlow)
})
