import { expect, test } from 'vitest'
import { clientIp, clientOf } from './client-ip'

test.each([
  [0, '203.0.113.9', '10.0.0.1'],
  [1, '203.0.113.9, 198.51.100.7', '198.51.100.7'],
  [2, '203.0.113.9, 198.51.100.7', '203.0.113.9'],
  [1, undefined, '10.0.0.1'],
  [1, '198.51.100.7:4711', '198.51.100.7'],
  [1, '[2001:db8::1]:4711', '2001:db8::1'],
  [1, 'nonsense', '10.0.0.1'],
  [['10.0.0.0/8'], '203.0.113.9, 198.51.100.7, 10.1.1.1', '198.51.100.7'],
  [['loopback'], '203.0.113.9', '10.0.0.1'],
])('trusting %j, X-Forwarded-For %j means %j', (trusted, header, expected) => {
  expect(clientIp('::ffff:10.0.0.1', header, trusted)).toBe(expected)
})

test('one IPv6 network is one client', () => {
  expect(clientOf({ ip: '2001:db8::1' })).toBe(clientOf({ ip: '2001:db8::ffff:2' }))
  expect(clientOf({ ip: '2001:db8::1' })).not.toBe(clientOf({ ip: '2001:db8:0:1::1' }))
})
