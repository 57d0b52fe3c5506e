import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { withConnectionSlot } from './connection-slots'

test("a slow tenant's units take turns, and one that does not end holds up no other for good", async () => {
  const [begun, ends] = [[], []]
  const held = (name) =>
    withConnectionSlot('slow', (isSlow) => {
      begun.push([name, isSlow])
      return new Promise((end) => ends.push(end))
    })
  const units = [held('early')]
  await withConnectionSlot('slow', () => sleep(300))

  units.push(held('first'), held('second'))
  await sleep(1)
  expect(begun).toEqual([
    ['early', false],
    ['first', true],
  ])
  await expect.poll(() => begun.at(-1)).toEqual(['second', true])
  for (const end of ends) end()
  await Promise.all(units)
})
