import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { FairQueue, MAX_WAITING } from './fair-queue'

beforeEach(() => vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

function flood(load, { neighbour = true, requests = 30 } = {}) {
  const turns = new FairQueue(() => load)
  const started = []
  if (neighbour) turns.take('quiet', (done) => done())
  for (let n = 0; n < requests; n++) turns.take('noisy', (done) => started.push(done))
  return { turns, started }
}

test('a tenant with no neighbour never waits', () => {
  expect(flood(1, { neighbour: false }).started).toHaveLength(30)
})

test('on a saturated loop a flood goes one at a time, and its neighbour at once', () => {
  const { turns, started } = flood(1)
  vi.advanceTimersByTime(60)
  expect(started).toHaveLength(1)
  const quiet = vi.fn()
  turns.take('quiet', quiet)
  expect(quiet).toHaveBeenCalled()
  started[0]()
  started[0]()
  expect(started).toHaveLength(2)
})

test('a slow request gives up its turn', () => {
  const { started } = flood(1)
  vi.advanceTimersByTime(250)
  expect(started).toHaveLength(3)
})

test('an idle loop takes more and more', () => {
  const { started } = flood(0.2)
  vi.advanceTimersByTime(80)
  expect(started).toHaveLength(5)
})

test('all go ahead once the neighbour has left', () => {
  const { started } = flood(1)
  vi.advanceTimersByTime(1100)
  expect(started).toHaveLength(30)
})

test('a queue has an end', () => {
  const { turns } = flood(1, { requests: MAX_WAITING + 1 })
  expect(turns.take('noisy', () => undefined)).toBe(false)
  expect(turns.take('quiet', () => undefined)).toBe(true)
})
